import { InputError, show } from "../errors.js";
import type { Factory } from "./plugin.js";

/** Plugins are often plain JavaScript, which no compiler has checked. */
function requireFactory(place: string, kind: string, factory: unknown): void {
  const { name, schema, create } = (factory ?? {}) as Partial<Factory<unknown>>;
  const refuse = (problem: string): never => {
    throw new InputError(place, problem, "Give it a name, a zod schema and a create function.");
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
  readonly #origins = new Map<string, string | undefined>();

  constructor(
    kind: string,
    factories: readonly Factory<Product>[],
    origins: readonly (string | undefined)[],
  ) {
    this.#kind = kind;
    for (const [index, factory] of factories.entries()) {
      const origin = origins.at(index);
      const place = origin === undefined ? "plugins" : `plugin ${origin}`;
      requireFactory(place, kind, factory);
      const existing = this.#factories.get(factory.name);
      if (existing && existing !== factory) {
        const what = `the ${kind} ${show(factory.name)}`;
        const other = this.#origins.get(factory.name) ?? "paritykit";
        const problem =
          origin === undefined ? `two of them define ${what}` : `defines ${what}, as ${other} does`;
        throw new InputError(place, problem, "Rename one, or load only one.");
      }
      this.#factories.set(factory.name, factory);
      if (!existing) this.#origins.set(factory.name, origin);
    }
  }

  get all(): Factory<Product>[] {
    return [...this.#factories.values()];
  }

  /** The file or package that defined `name`, if it was loaded from one. */
  originOf(name: string): string | undefined {
    return this.#origins.get(name);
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
