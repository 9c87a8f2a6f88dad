import { InputError, show, type Plugin } from "@paritykit/core";

const isPlugin = (value: unknown): value is Plugin =>
  typeof (value as Partial<Plugin> | null | undefined)?.load === "function";

/** Throws unless `url` is absolute: workers have no folder to resolve any other against. */
export function requireModuleUrl(place: string, url: string): void {
  // A scheme of one letter is a Windows drive.
  if (URL.canParse(url) && !/^[a-z]:/i.test(url)) return;
  throw new InputError(
    place,
    `${show(url)} is not an absolute URL`,
    "Give pathToFileURL(path).href, or import.meta.resolve(name).",
  );
}

async function importDefault(url: string): Promise<unknown> {
  try {
    return ((await import(url)) as { default?: unknown }).default;
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const failure = new InputError(
      `plugin ${url}`,
      `could not be loaded: ${reason.split("\n")[0].replace(/\.$/, "")}`,
      "Check the path, and that Node can import the module.",
    );
    failure.cause = error;
    throw failure;
  }
}

/** Imports the modules at absolute `urls`, each of which default-exports a plugin or a list of them. */
export async function loadPlugins(urls: readonly string[]): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const [index, url] of urls.entries()) {
    requireModuleUrl(`plugins[${index}]`, url);
    const exported = await importDefault(url);
    const entries: unknown[] = Array.isArray(exported) ? exported : [exported];
    if (!entries.every(isPlugin)) {
      throw new InputError(
        `plugin ${url}`,
        exported === undefined
          ? "has no default export"
          : `its default export, ${show(exported)}, is not a plugin or a list of plugins`,
        "End the module with: export default definePlugin({ … }).",
      );
    }
    plugins.push(...entries);
  }
  return plugins;
}
