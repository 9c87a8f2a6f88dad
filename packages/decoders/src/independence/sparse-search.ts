import { LinearSystem, type LinearCode } from "@paritykit/core";

/** `firstFailure` by bisection over sparse eliminations, whose memory is about linear in H. */
export function sparseSearch({ n, k, H }: LinearCode): (order: Int32Array) => number {
  const system = new LinearSystem(H);
  return (order) => {
    // The longest independent start of the order has a length from `least` to `most`.
    let least = 0;
    let most = Math.min(order.length, n - k);
    // No start is longer than the rank of a longer one, and in a good code few are much shorter.
    // So probes go down from the top in doubling steps, until they meet the middle.
    for (let step = 1; least < most; step *= 2) {
      const length = Math.max(most + 1 - step, Math.ceil((least + most) / 2));
      const rank = system.factor(order.subarray(0, length));
      if (rank === length) least = length;
      else most = rank;
    }
    return least + 1;
  };
}
