import { z } from "zod";

type Schema = z.core.JSONSchema.JSONSchema;

/** The JSON Schema of the options as users write them. */
export function inputSchema(schema: z.ZodType): Schema {
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" });
}

const branchesOf = (schema: Schema): Schema[] | undefined => schema.anyOf ?? schema.oneOf;

function typeName(schema: Schema["items"]): string {
  if (typeof schema !== "object" || Array.isArray(schema)) return "value";
  if (schema.$ref) return schema.$ref.endsWith("/code") ? "code" : "list";
  if (schema.const !== undefined) return String(schema.const);
  if (schema.enum) return schema.enum.join(" | ");
  const branches = branchesOf(schema);
  if (branches) return [...new Set(branches.map(typeName))].join(" | ");
  if (schema.type === "array") {
    const item = typeName(schema.items);
    return item === "value" ? "list" : `[${item}]`;
  }
  return [schema.type ?? "value"].flat().join(" | ").replace("string", "text");
}

/** A row for each option: its name, its type, and what it means. */
export function optionRows(schema: Schema): string[][] {
  const branches = branchesOf(schema);
  if (branches) {
    return branches.flatMap((branch, index) => [
      ...(index > 0 ? [["or", "", ""]] : []),
      ...optionRows(branch),
    ]);
  }
  return Object.entries(schema.properties ?? {}).map(([name, option]) => {
    const { description = "", default: fallback } = typeof option === "object" ? option : {};
    const required = schema.required?.includes(name) ? "(required)" : "";
    const note = fallback === undefined ? required : `(default: ${JSON.stringify(fallback)})`;
    return [name, typeName(option), `${description} ${note}`.trim()];
  });
}
