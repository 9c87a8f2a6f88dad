/** `order` as prime^degree, or undefined if it is not a prime power. */
export function asPrimePower(order: number): { prime: number; degree: number } | undefined {
  let prime = 2;
  while (order % prime !== 0) prime++;
  const degree = Math.round(Math.log(order) / Math.log(prime));
  return prime ** degree === order ? { prime, degree } : undefined;
}

/** The distinct primes that divide `value`. */
export function primeFactors(value: number): number[] {
  const factors: number[] = [];
  for (let factor = 2, rest = value; rest > 1; factor++) {
    if (rest % factor === 0) factors.push(factor);
    while (rest % factor === 0) rest /= factor;
  }
  return factors;
}
