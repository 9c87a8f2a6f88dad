import type { PluginHost } from "@paritykit/core";
import type { Runner } from "@paritykit/simulation";
import type { PluginOptions } from "../command.js";
import { createHost } from "../host.js";

/** The host with the built-in plugins and those of `--plugin`. */
export async function loadHost({ plugin = [] }: PluginOptions): Promise<PluginHost> {
  if (plugin.length === 0) return createHost();
  const { loadPlugins } = await import("../load-plugins.js");
  return createHost(await loadPlugins(plugin));
}

/** What an experiment needs from `--plugin` and `--threads`: a host, and workers that match it. */
export async function loadHostAndRunner(
  options: PluginOptions & { readonly threads?: number },
): Promise<{ host: PluginHost; runner: Runner }> {
  const { threadRunner } = await import("../thread-runner.js");
  const host = await loadHost(options);
  return { host, runner: threadRunner({ threads: options.threads, plugins: options.plugin }) };
}
