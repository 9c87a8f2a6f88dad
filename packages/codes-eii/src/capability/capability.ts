/** A row's number of parities, or a list of capabilities of one shape, weakest first. */
export type Capability = number | readonly Capability[];

/** As the paper prints it, such as `((1,1,2),(1,2,3))`. */
export function formatCapability(capability: Capability): string {
  if (typeof capability === "number") return String(capability);
  return `(${capability.map(formatCapability).join(",")})`;
}

/** Names the entry of a list, or the whole vector, in a message. */
export type Locate = (
  list: readonly Capability[] | undefined,
  index: number,
  path: string,
) => string;
