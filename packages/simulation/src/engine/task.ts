import { InputError } from "@paritykit/core";
import type { CodeSpec, Decoder, DecoderSpec, LinearCode, PluginHost } from "@paritykit/core";

/** An experiment as plain JSON, from which another thread can compute any of its chunks. */
export interface Task {
  /** The version of this format. */
  readonly version: 1;
  /** The kind of experiment, which gives `settings` their meaning. */
  readonly kind: string;
  readonly codes: readonly CodeSpec[];
  readonly decoders: readonly { readonly name: string; readonly spec: DecoderSpec }[];
  readonly settings: unknown;
}

/** What an experiment is about. */
export interface Subjects {
  readonly codes: readonly LinearCode[];
  readonly decoders: readonly Decoder[];
}

/** The spec of a decoder or a channel. */
export function requireSpec(
  role: "decoder" | "channel",
  { name, spec }: Pick<Decoder, "name" | "spec">,
): DecoderSpec {
  if (spec) return spec;
  throw new InputError(
    `${role} ${name}`,
    "has no spec, so workers cannot build it",
    `Put it in a plugin and build it with PluginHost.${role}, or run on one thread.`,
  );
}

export function describeTask(kind: string, { codes, decoders }: Subjects, settings: unknown): Task {
  const described = decoders.map((decoder) => ({
    name: decoder.name,
    spec: requireSpec("decoder", decoder),
  }));
  return { version: 1, kind, codes: codes.map((code) => code.spec), decoders: described, settings };
}

export function rebuildSubjects(task: Task, host: PluginHost): Subjects {
  return {
    codes: task.codes.map((spec) => host.code(spec)),
    // The host names a decoder after its spec, but messages should use the caller's label.
    decoders: task.decoders.map(({ name, spec }) => ({ ...host.decoder(spec), name })),
  };
}
