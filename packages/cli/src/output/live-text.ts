import { clearScreenDown, cursorTo, moveCursor } from "node:readline";
import type { Writable } from "node:stream";

/** A block of text on a terminal that is drawn over again. */
export interface LiveText {
  /** The lines that the terminal has. */
  readonly height: () => number;
  readonly draw: (text: string) => void;
  /** Clears it. */
  readonly stop: () => void;
}

export function liveText(terminal: Writable & { columns?: number; rows?: number }): LiveText {
  let drawn = 0;
  // A terminal that does not know its size says 0.
  const size = (known: number | undefined, usual: number): number =>
    known && known > 1 ? known : usual;
  const height = (): number => size(terminal.rows, 24);
  const draw = (text: string): void => {
    // Lines that wrap or scroll away could not be drawn over.
    const lines = text
      .split("\n")
      .slice(0, -1)
      .slice(0, height() - 1);
    const width = size(terminal.columns, 80) - 1;
    terminal.cork();
    cursorTo(terminal, 0);
    moveCursor(terminal, 0, -drawn);
    clearScreenDown(terminal);
    terminal.write(lines.map((line) => `${line.slice(0, width)}\n`).join(""));
    terminal.uncork();
    drawn = lines.length;
  };
  return {
    height,
    draw,
    stop() {
      draw("");
    },
  };
}
