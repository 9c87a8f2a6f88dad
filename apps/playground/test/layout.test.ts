import fc from "fast-check";
import { expect, test } from "vitest";
import { cellsAlong, layOut, neighbour } from "../src/board/layout.js";

const shapes = fc.record({
  counts: fc.array(fc.integer({ min: 1, max: 3 }), { maxLength: 3 }),
  rowLength: fc.integer({ min: 1, max: 24 }),
});

test("cells fit the room, lie in their blocks, and can each be pointed at and walked to", () => {
  fc.assert(
    fc.property(shapes, fc.integer({ min: 180, max: 600 }), (shape, room) => {
      const layout = layOut(shape, room);
      const { xs, ys, cell, frames } = layout;
      expect(layout.width).toBeLessThanOrEqual(room);
      for (const { depth, start, x, y, width, height } of frames) {
        const length = shape.counts.slice(depth).reduce((a, b) => a * b, shape.rowLength);
        const inside = [...xs.keys()].filter(
          (at) =>
            xs[at] > x && ys[at] > y && xs[at] + cell < x + width && ys[at] + cell < y + height,
        );
        expect(inside).toEqual(Array.from({ length }, (_, at) => start + at));
      }
      const reached = new Set([0]);
      for (const at of reached) {
        const middle = [xs[at] + cell / 2, ys[at] + cell / 2];
        expect(cellsAlong(layout, middle, middle)).toEqual([at]);
        for (const sign of [1, -1]) {
          reached.add(neighbour(layout, at, [sign, 0])).add(neighbour(layout, at, [0, sign]));
        }
      }
      expect(reached.size).toBe(xs.length);
    }),
    { numRuns: 40 },
  );
});
