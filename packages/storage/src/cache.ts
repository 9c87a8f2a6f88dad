/** Keeps the most recently used values, up to a count and a total size. The newest always stays. */
export class BoundedCache<Value extends { readonly size: number }> {
  readonly #values = new Map<string, Value>();
  #totalSize = 0;

  constructor(
    private readonly mostValues: number,
    private readonly largestSize: number,
  ) {}

  get count(): number {
    return this.#values.size;
  }

  get(key: string, create: () => Value): Value {
    const values = this.#values;
    const known = values.get(key);
    const value = known ?? create();
    values.delete(key);
    values.set(key, value);
    if (known) return known;
    this.#totalSize += key.length + value.size;
    for (const [oldKey, old] of values) {
      const fits = values.size <= this.mostValues && this.#totalSize <= this.largestSize;
      if (fits || oldKey === key) break;
      values.delete(oldKey);
      this.#totalSize -= oldKey.length + old.size;
    }
    return value;
  }
}
