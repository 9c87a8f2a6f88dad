import { LINE_HEIGHT, paragraph, textLayer, type Layer, type TextLine } from "./frame.js";
import { ARROW, FAINT, lineMark, markerMark, strokeMark, type Style } from "./styles.js";

export interface KeyEntry {
  readonly label: string;
  readonly group?: string;
  readonly style: Style;
  /** A sample of an upper bound, or of an unsure stretch, instead of a plain line. */
  readonly sample?: "upper bound" | "few samples";
}

const SAMPLE_WIDTH = 36;
const TEXT_LEFT = SAMPLE_WIDTH + 8;

/** Vega's own legend cuts long names, and cannot show a marker on a dashed line. */
export function key(
  entries: readonly KeyEntry[],
  top: number,
  width: number,
): { layers: Layer[]; height: number } {
  const lines: TextLine[] = [];
  const layers: Layer[] = [];
  const data = { values: [{}] };
  let y = top;
  const headings: TextLine[] = [];
  for (const [index, { label, group, style, sample }] of entries.entries()) {
    if (group !== entries[index - 1]?.group) {
      if (index > 0) y += 4;
      const heading = group === undefined ? [] : paragraph(group, 0, y, width * 0.92);
      headings.push(...heading);
      y += heading.length * LINE_HEIGHT;
    }
    const text = paragraph(label, TEXT_LEFT, y, width - TEXT_LEFT);
    const middle = { x: SAMPLE_WIDTH / 2, y: sample === "upper bound" ? y - 2 : y };
    if (sample === "upper bound") {
      layers.push({ data, mark: { ...strokeMark(ARROW, style), ...middle } });
    } else {
      const span = { x: { value: 0 }, x2: { value: SAMPLE_WIDTH }, y: { value: y } };
      const opacity = sample ? FAINT : 1;
      layers.push({ data, mark: { ...lineMark(style), type: "rule", opacity }, encoding: span });
    }
    if (style.shape) layers.push({ data, mark: { ...markerMark(style, !!sample), ...middle } });
    lines.push(...text);
    y += Math.max(text.length, sample === "upper bound" ? 1.5 : 1) * LINE_HEIGHT + 2;
  }
  return {
    layers: [...layers, textLayer(lines), textLayer(headings, { fontWeight: "bold" })],
    height: y - top,
  };
}
