import type { Subjects } from "../engine/task.js";
import type { DecoderRecord, ResultsBase, ExperimentShard } from "./types.js";

/** A constant, since a browser cannot read package.json. A test keeps the two equal. */
const RELEASE = "0.1.0";

export const namedRecord = ({ name, spec }: DecoderRecord): DecoderRecord =>
  spec ? { name, spec } : { name };

/** The part of any results that stays the same throughout the run. */
export function describeExperiment<Kind extends string>(
  kind: Kind,
  { codes, decoders }: Subjects,
  seed: number,
  shard?: ExperimentShard,
): Omit<ResultsBase, "done" | "progress"> & { kind: Kind } {
  return {
    format: "paritykit-results",
    version: 1,
    paritykit: RELEASE,
    kind,
    seed,
    codes: codes.map((code) => ({
      name: code.name,
      n: code.n,
      k: code.k,
      punctured: code.punctured.length,
      field: { order: code.field.order },
      spec: code.toJSON(),
    })),
    decoders: decoders.map(namedRecord),
    ...(shard && { shard }),
  };
}
