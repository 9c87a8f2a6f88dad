import { range } from "@paritykit/core";
import { createHost, SparseMatrix } from "paritykit";
import { anetfPlots, curvePlot, errorRatePlots, matrixPlot } from "paritykit/report";
import { renderSvg, toCsv, toHtml } from "paritykit/report";
import { describe, expect, test } from "vitest";
import { code, comparison, ERASURE, layers, RS, simulation, texts } from "./fixtures.js";

const host = createHost();
const POINTS = [
  [0.1, 0.01, 0.005, 0.02],
  [0.2, 0.1, 0.08, 0.12],
];
const shown = async (plots) => texts(await renderSvg(plots));

/** The markers above the axis: their place in pixels, and whether they are hollow. */
function markers(svg) {
  const found = svg.matchAll(
    /<path transform="translate\(([^,]+),([^)]+)\)" d="[^"]*" fill="([^"]+)"/g,
  );
  return [...found]
    .map(([, x, y, fill]) => ({ x: Number(x), y: Number(y), hollow: fill === "white" }))
    .filter(({ y }) => y <= 300);
}

describe("curves", () => {
  test("a rate is drawn at its logarithm, and no errors as the top of the interval", async () => {
    const svg = await renderSvg(errorRatePlots(simulation([...POINTS, [0.05, 0, 0, 0.004]])));
    // The axis runs from 1 down to 0.001 over 300 pixels.
    expect(markers(svg).map(({ y, hollow }) => [y, hollow])).toEqual([
      [expect.closeTo(200), false],
      [expect.closeTo(100), false],
      [expect.closeTo(-100 * Math.log10(0.004)), true],
    ]);
    expect(texts(svg)).toContain("no errors seen: upper bound");
    expect(svg).not.toMatch(/NaN|Infinity|undefined/);
  });

  test("upper bounds that coincide are all visible", async () => {
    const given = ["a", "b"].map((decoder) => simulation([[1, 0, 0, 0.004]], { decoder }));
    const places = markers(await renderSvg(errorRatePlots(given))).map(({ x }) => x);
    expect(places.sort()).toEqual([expect.closeTo(215.5), expect.closeTo(224.5)]);
  });

  test("the key shows each series' dashes", async () => {
    const given = ["a", "b"].map((decoder) => simulation(POINTS, { decoder }));
    const svg = await renderSvg(errorRatePlots(given));
    expect(svg).toMatch(/<line [^>]*x2="36" y2="0"[^>]*stroke-dasharray="7,3"/);
  });

  test("error bars span the interval", () => {
    const bars = layers(errorRatePlots(simulation(POINTS))[0], "rule").flat();
    const spans = bars.filter(({ low }) => low).map(({ at, low, high }) => [at, low, high]);
    expect(spans).toEqual(POINTS.map(([at, , low, high]) => [at, low, high]));
  });

  test("other rates are plotted on request", () => {
    const levels = (options) =>
      layers(errorRatePlots(simulation(POINTS), options)[0], "line")[0].map(({ level }) => level);
    expect(levels({ rate: "ser" })).toEqual([0.005, 0.05]);
    expect(levels({ rate: "ber" })).toEqual([0.0025, 0.025]);
    expect(levels({ rate: "ber", information: true })).toEqual([0.00125, 0.0125]);
  });

  test("an estimate from too few samples is marked", async () => {
    const results = simulation(POINTS, { channel: ERASURE });
    results.results = results.results.map((row, index) => {
      const uncounted = { frameErrors: null, miscorrections: 0 };
      return { ...row, ...uncounted, method: "first-failure", reliable: index > 0 };
    });
    const svg = await renderSvg(errorRatePlots(results));
    const byLevel = markers(svg).sort((a, b) => a.x - b.x);
    expect(byLevel.map(({ hollow }) => hollow)).toEqual([true, false]);
    expect(texts(svg)).toContain("rests on too few samples");
  });

  test("the MDS bound is the binomial tail, and is drawn for independent erasures alone", async () => {
    const [plot] = errorRatePlots(simulation(POINTS, { channel: ERASURE }));
    const end = layers(plot, "line")[0].at(-1);
    // Four or more of seven: 35·0.2⁴·0.8³ + 21·0.2⁵·0.8² + 7·0.2⁶·0.8 + 0.2⁷.
    expect([end.at, end.level]).toEqual([0.2, expect.closeTo(0.033344, 9)]);
    expect(await shown(plot)).toContain("MDS bound [7,4]");
    const channel = { ...ERASURE, name: "erasure:burst=2", spec: { name: "erasure", burst: 2 } };
    const bursts = await shown(errorRatePlots(simulation(POINTS, { channel })));
    expect(bursts.join()).not.toContain("MDS");
  });

  test("a comparison of an MDS code gives the binomial tail too", () => {
    const given = [simulation(POINTS, { channel: ERASURE }), comparison()];
    const plots = errorRatePlots(given, { host });
    expect(plots).toHaveLength(1);
    expect(layers(plots[0], "area")[0].at(-1).rate).toBeCloseTo(0.033344, 9);
  });

  test("a line is cut where it crosses the floor", () => {
    const points = [0, 1].map((at) => ({ at, rate: 10 ** (-8 * at) }));
    const plot = curvePlot([{ label: "a", points }], { xTitle: "x", floor: 1e-2 });
    expect(layers(plot, "line")[0][1]).toMatchObject({ at: expect.closeTo(0.25), level: 0.01 });
  });

  test("the key says when a curve is wholly out of sight", async () => {
    const curves = [1, 1e-9].map((rate) => ({ label: `${rate}`, points: [{ at: 0, rate }] }));
    const all = await shown(curvePlot(curves, { xTitle: "x", floor: 1e-3 }));
    expect(all.filter((text) => text.includes("off the axis"))).toEqual(["1e-9 (off the axis)"]);
  });

  test("forty series differ without their colours", () => {
    const points = [0, 1].map((at) => ({ at, rate: 0.1 }));
    const curves = range(0, 40).map((index) => ({ label: `${index}`, points }));
    const marks = curvePlot(curves, { xTitle: "x" }).layer.map(({ mark }) => mark);
    const looks = marks.flatMap((mark, index) =>
      mark.type === "line" ? `${mark.strokeDash} ${marks[index + 1].shape}` : [],
    );
    expect(new Set(looks).size).toBe(40);
  });

  test("a run that has counted nothing yet is no error, and a NaN rate is one", () => {
    const results = simulation(POINTS, { done: false });
    for (const row of results.results) Object.assign(row, { frames: 0, frameErrors: 0, fer: NaN });
    expect(errorRatePlots(results)).toEqual([]);
    const curves = [{ label: "a", points: [{ at: 1, rate: NaN }] }];
    expect(() => curvePlot(curves, { xTitle: "x" })).toThrow("curves[0].points[0].rate");
  });
});

describe("several results", () => {
  test("give one plot for each channel, with new points joined and repeats kept apart", async () => {
    const more = simulation([[0.3, 0.5, 0.4, 0.6]]);
    const plots = errorRatePlots([
      simulation(POINTS),
      simulation(POINTS, { channel: ERASURE }),
      more,
    ]);
    expect(plots.map(({ description }) => description)).toEqual([
      "Channel: awgn",
      "Channel: erasure",
    ]);
    expect(layers(plots[0], "line")[0].map(({ at }) => at)).toEqual([0.1, 0.2, 0.3]);
    expect(await shown(errorRatePlots([more, more]))).toEqual(
      expect.arrayContaining(["gaussian (run 1)", "gaussian (run 2)"]),
    );
  });

  test("keep different codes of one name apart, and one code together", async () => {
    const other = code("RS", { ...RS, k: 3 });
    const reordered = code("RS", { k: 4, n: 7, family: "reed-solomon" });
    const given = [code(), other, reordered].map((each) => comparison({ codes: [each] }));
    const names = (await shown(anetfPlots(given))).filter((text) => text.endsWith("RS"));
    expect(names).toEqual(["1: RS", "2: RS"]);
    expect(toCsv(given).match(/\d: RS/g)).toEqual(["1: RS", "2: RS", "1: RS"]);
  });
});

test("ANETF bars have 95% error bars, and the n − k + 1 of an MDS code", async () => {
  const [plot] = anetfPlots(comparison());
  const [bars, , limits] = layers(plot, "rule");
  expect(bars[0]).toMatchObject({ value: 4, low: 3.51, high: 4.49 });
  expect(limits[0].value).toBe(4);
  expect(await shown(plot)).toContain("4.00 ± 0.49");
});

describe("names", () => {
  const NAMES = ["<script>alert(1)</script>", "=cmd()", `"a" 'b' &amp; ]]>`, "datum.x'+\\"];

  test.each(NAMES)("%s stays text in SVG and HTML", async (name) => {
    const named = { codes: [code(name)], decoder: name };
    const given = [
      simulation(POINTS, { ...named, channel: { name, parameter: name } }),
      comparison(named),
    ];
    const count = async (plots) => (await shown(plots)).filter((text) => text === name).length;
    expect(await count(errorRatePlots(given))).toBe(3);
    expect(await count(anetfPlots(given))).toBe(2);
    const html = await toHtml(given, { host, title: name });
    expect(html).not.toMatch(/<script|]]>/);
    const cells = [...html.matchAll(/<td class="text">([^<]*)/g)].map(([, cell]) =>
      cell.replace(/&#(\d+);/g, (_, unit) => String.fromCharCode(unit)),
    );
    // The decoder at both points, then the code and the decoder of the comparison.
    expect(cells).toEqual([name, name, name, name]);
  });

  test("are quoted in CSV and never start a formula, while negative numbers stay numbers", () => {
    const row = (name) =>
      toCsv(simulation([[-1.5, 0.1, 0.08, 0.12]], { codes: [code(name)], decoder: 'a,"b"' }));
    expect(row("=cmd()")).toContain(
      `\n1,"simulate",5,"'=cmd()",7,4,0,8,"a,""b""","awgn",-1.5,"monte-carlo","random",1000,100,0.1,0.08,0.12,`,
    );
    for (const start of ["+", "-", "@", " ="]) expect(row(`${start}1`)).toContain(`,"'${start}1",`);
    expect(row("\t=1\n2")).toContain(`,"' =1 2",`);
  });

  test("lose characters that XML forbids", async () => {
    const plots = anetfPlots(comparison({ codes: [code("a\u0000b\ud800c\uffff")] }));
    expect(await shown(plots)).toContain("a b c");
  });

  test("are wrapped between blocks, and not cut", async () => {
    const name = `(${Array(30).fill("(1,2,3)").join()})`;
    const all = await shown(errorRatePlots(simulation(POINTS, { codes: [code(name)] })));
    const lines = all.filter((text) => text.includes("(1,2,3)"));
    expect(lines.join("")).toBe(name);
    expect(lines.map((line) => line.length < 90 && /\)[,)]$/.test(line))).not.toContain(false);
  });
});

describe("the picture of H", () => {
  const { field } = host.code(RS);

  test("has a cell for each nonzero", () => {
    const rows = [
      [1, 5, 0, 1],
      [0, 0, 7, 0],
    ];
    const { layer } = matrixPlot(SparseMatrix.fromDense(field, rows));
    expect(layer[0].mark).toMatchObject({ shape: "M0,0H28M42,0H56M28,14H42", strokeWidth: 14 });
  });

  test("stays small for a large matrix with scattered entries", async () => {
    const rows = range(0, 17664).map((row) => ({
      columns: range(0, 8).map(
        (part) => part * 3264 + ((row * row * (part + 7) + row * 31) % 3253),
      ),
    }));
    const svg = await renderSvg(matrixPlot(SparseMatrix.fromRows(field, 26112, rows)));
    expect(svg.length).toBeLessThan(250_000);
    expect(texts(svg).join(" ")).toContain("17664 × 26112, 141312 nonzeros");
  });

  test("gives way to a note if the code cannot be built", async () => {
    const absent = code("mine", { ...RS, family: "my-family" });
    const huge = code("huge", { family: "reed-solomon", n: 60000, k: 30000 });
    const notes = [];
    const given = simulation(POINTS, { codes: [absent, huge, code()] });
    const html = await toHtml(given, { host, onNote: (note) => notes.push(note) });
    expect(notes).toEqual([
      expect.stringMatching(/^No picture of H for mine: .*my-family/),
      expect.stringMatching(/^No picture of H for huge: .*past the limit/),
    ]);
    expect(html).toContain("<li>No picture of H for mine");
    expect(html.match(/<title>Parity-check matrix: \w+/g)).toEqual([
      "<title>Parity-check matrix: RS",
    ]);
  });
});

test("the page holds the method and refers to nothing outside", async () => {
  const html = await toHtml([simulation(POINTS), comparison()], { host });
  expect(html).toContain("simulate, paritykit 0.1.0, seed 5");
  expect(html).toContain("&#34;family&#34;:&#34;reed-solomon&#34;");
  expect(html).not.toMatch(/<script|href=|src=|url\(|@import/);
});
