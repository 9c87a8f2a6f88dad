/** The whole numbers from `from` up to, and without, `to`. */
export function range(from: number, to: number): number[] {
  const numbers: number[] = [];
  for (let number = from; number < to; number++) numbers.push(number);
  return numbers;
}

/** The positions below `n` that are not in `positions`, ascending. */
export function complement(positions: Iterable<number>, n: number): number[] {
  const taken = new Uint8Array(n);
  for (const position of positions) taken[position] = 1;
  return range(0, n).filter((position) => !taken[position]);
}
