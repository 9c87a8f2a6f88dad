import { InputError, show } from "../errors.js";
import type { Factory } from "./plugin.js";

/** The factories of one kind, by name. */
export class Registry<Product> {
  readonly #kind: string;
  readonly #factories = new Map<string, Factory<Product>>();

  constructor(kind: string, factories: readonly Factory<Product>[]) {
    this.#kind = kind;
    for (const factory of factories) {
      const existing = this.#factories.get(factory.name);
      if (existing && existing !== factory) {
        const problem = `two of them define the ${kind} ${show(factory.name)}`;
        throw new InputError("plugins", problem, "Rename one, or load only one.");
      }
      this.#factories.set(factory.name, factory);
    }
  }

  get all(): Factory<Product>[] {
    return [...this.#factories.values()];
  }

  find(place: string, name: string): Factory<Product> {
    const factory = this.#factories.get(name);
    if (factory) return factory;
    throw new InputError(
      place,
      `there is no ${this.#kind} ${show(name)}`,
      `Use one of ${[...this.#factories.keys()].join(", ")}, or load the plugin that defines it.`,
    );
  }
}
