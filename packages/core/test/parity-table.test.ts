import { codeFromChecks, Random, range, SparseMatrix } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { expect, test } from "vitest";

const field = galoisField(2);

test.each([
  [5, 0],
  [7, 3],
  [6, 20],
  [64, 32],
  [70, 33],
  [131, 97],
])("a binary code of length %i with %i checks encodes alike however often", (n, checks) => {
  const random = new Random(n);
  const rows = range(0, checks).map(() => ({ columns: random.positions(n, 3 + random.below(3)) }));
  const code = codeFromChecks(SparseMatrix.fromRows(field, n, rows));
  // The encoder turns to its table after k words.
  for (let count = 0; count < code.k + 50; count++) {
    const message = random.vector(field, code.k);
    const word = code.encode(message);
    expect(code.H.multiply(word).includes(1)).toBe(false);
    expect(code.messageOf(word).join()).toBe(message.join());
  }
});
