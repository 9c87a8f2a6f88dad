import { InputError, show } from "../errors.js";
import type { Factory } from "./plugin.js";

/** Plugins are often plain JavaScript, which no compiler has checked. */
function requireFactory(kind: string, factory: unknown): void {
  const { name, schema, create } = (factory ?? {}) as Partial<Factory<unknown>>;
  const refuse = (problem: string): never => {
    throw new InputError("plugins", problem, "Give it a name, a zod schema and a create function.");
  };
  if (typeof name !== "string" || name === "") refuse(`a ${kind} has no name`);
  if (typeof schema?.safeParse !== "function")
    refuse(`the ${kind} ${show(name)} has no zod schema`);
  if (typeof create !== "function") refuse(`the ${kind} ${show(name)} has no create function`);
}

/** The factories of one kind, by name. */
export class Registry<Product> {
  readonly #kind: string;
  readonly #factories = new Map<string, Factory<Product>>();

  constructor(kind: string, factories: readonly Factory<Product>[]) {
    this.#kind = kind;
    for (const factory of factories) {
      requireFactory(kind, factory);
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
    const known = [...this.#factories.keys()].join(", ");
    throw new InputError(
      place,
      `there is no ${this.#kind} ${show(name)}`,
      `${known ? `Use one of ${known}, or load` : "Load"} the plugin that defines it.`,
    );
  }
}
