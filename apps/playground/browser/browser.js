import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { preview } from "vite";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.PARITYKIT_CHROMIUM ?? candidates.find(existsSync);
}

/** Serves the built page from a subfolder, as only relative paths allow, and starts a browser. */
export async function startBrowser() {
  const executablePath = findChromium();
  if (!executablePath) {
    throw new Error("Chromium is not on PATH. Install it, or set PARITYKIT_CHROMIUM to its path.");
  }
  const browser = await chromium.launch({
    executablePath,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const server = await preview({
    root: join(import.meta.dirname, ".."),
    base: "/some/folder/",
    logLevel: "error",
    preview: { host: "127.0.0.1", port: 0 },
  });
  const close = () => Promise.all([browser.close(), server.close()]);
  return { browser, address: server.resolvedUrls.local[0], close };
}
