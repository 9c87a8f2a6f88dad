// How soon the playground answers a key, on a long code beside a short one, in headless Chromium.
/* global document, KeyboardEvent, requestAnimationFrame */
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { findChromium, startBrowser } from "../../apps/playground/browser/browser.js";
import { rounded } from "../support/measure.js";

const PRESSES = 31;
const CASES = [
  ["Two blocks of three rows", 42, 4],
  ["Five layers, length 8000", 8000, 4],
  ["Five layers, length 8000", 8000, 800],
];

/** Runs in the page. Each time ends when the frame that shows the change has been drawn. */
async function timePress() {
  const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const start = performance.now();
  const key = new KeyboardEvent("keydown", { key: " ", cancelable: true });
  document.querySelector(".editable").dispatchEvent(key);
  await frame();
  const erased = performance.now() - start;
  while (document.querySelector('[aria-busy="true"]')) await frame();
  return [erased, performance.now() - start];
}

async function measure(page, [label, n, erasures]) {
  await page.getByLabel("Example").selectOption({ label });
  await page.getByText(`of ${n} erased`).waitFor();
  const positions = Array.from({ length: erasures }, (_, at) => 1 + ((at * 2477) % (n - 1)));
  await page.getByLabel("Erased positions").fill(positions.join());
  await page.getByRole("application").focus();
  await page.getByText(`${erasures} of ${n} erased`).waitFor();
  const times = [];
  for (let press = 0; press < PRESSES; press++) times.push(await page.evaluate(timePress));
  const median = (index) => times.map((each) => each[index]).sort((a, b) => a - b)[PRESSES >> 1];
  return { n, erasures, erased: median(0), decoded: median(1) };
}

if (findChromium()) {
  const root = fileURLToPath(new URL("../../apps/playground", import.meta.url));
  await build({ root, logLevel: "error" });
  const { browser, address, close } = await startBrowser();
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    await page.goto(address);
    const rows = [];
    for (const each of CASES) rows.push(await measure(page, each));
    console.table(
      rows.map(({ n, erasures, erased, decoded }) => ({
        n,
        erasures,
        "erasure drawn, ms": rounded(erased),
        "all decoders drawn, ms": rounded(decoded),
        "times the short code": rounded(decoded / rows[0].decoded),
      })),
    );
  } finally {
    await close();
  }
} else console.log("Skipped: Chromium is not on PATH, and PARITYKIT_CHROMIUM is not set.");
