import { InputError } from "@paritykit/core";

/** Runs `build`, and has its errors name the user's `option` where the host names the `kind`. */
export function asOption<Product>(
  option: string,
  kind: "channel" | "decoder",
  build: () => Product,
): Product {
  try {
    return build();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw error.at(error.place.replace(new RegExp(`^${kind}\\.?`), `${option} `).trimEnd());
  }
}
