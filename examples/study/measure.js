// The experiments of the study. Each one is kept as a results file.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { awgnChannel, compareDecoders, createHost, simulate, withChecks } from "paritykit";
import { loadResults, saveResults } from "paritykit/node";
import { lastValueFrom } from "rxjs";
import { eiiCodes, pegCodes } from "./codes.js";

export const KINDS = ["standard", "sparse", "redundant"];

const host = createHost();
const seed = 1;
const SUM_PRODUCT = "sum-product:iterations=20";
const GENERALIZED = "generalized-sum-product:iterations=20:states=256";
/** Sum-product on a heavier H would take most of the study's time. */
const MOST_NONZEROS = 150_000;

/** All experiments on the codes of one length. */
export async function measure(plan, { folder, reuse }) {
  const kept = async (name, start) => {
    const file = join(folder, `${plan.length} ${name}.json`.replaceAll(/[, ]+/g, "-"));
    if (reuse && existsSync(file) && loadResults(file).done) return loadResults(file).results;
    console.error(`Length ${plan.length}: ${name}`);
    return (await lastValueFrom(start().pipe(saveResults(file, { force: true })))).results;
  };
  const erasures = async (name, code, decoderName, trials = plan.trials) => {
    const decoder = host.decoder(decoderName);
    const start = () => compareDecoders({ codes: [code], decoders: [decoder], trials, seed });
    const [result] = await kept(`${name} ${decoderName}`, start);
    return { ...result, code, decoder };
  };
  const awgn = (name, code, decoder, at, stop = plan.stop) => {
    if (code.checkCounts.nonzeros > MOST_NONZEROS) return undefined;
    const decoders = [host.decoder(decoder)];
    const options = { codes: [code], decoders, channel: awgnChannel(), at, stop, seed };
    return kept(`${name} awgn`, () => simulate(options));
  };

  const eiis = [];
  for (const { label, code } of eiiCodes[plan.length]()) {
    const entry = { label, code, nonzeros: {}, erasures: {}, awgn: {} };
    for (const kind of KINDS) {
      const [name, chosen] = [`${label} ${kind}`, withChecks(code, kind)];
      entry.nonzeros[kind] = chosen.checkCounts.nonzeros;
      entry.erasures[kind] = await erasures(name, chosen, "peeling");
      const at = kind === "sparse" ? plan.eiiAt : [plan.tableAt];
      entry.awgn[kind] = await awgn(name, chosen, SUM_PRODUCT, at);
      if (kind !== "sparse") continue;
      entry.erasures.gaussian = await erasures(label, chosen, "gaussian", plan.gaussianTrials);
    }
    entry.erasures.recursive = await erasures(label, code, "recursive");
    entry.erasures.generalized = await erasures(label, code, "generalized-peeling");
    const name = `${label} generalized`;
    entry.awgn.generalized = await awgn(name, code, GENERALIZED, [plan.tableAt]);
    eiis.push(entry);
  }

  const pegs = [];
  for (const { label, code } of pegCodes(eiis[0].code)) {
    pegs.push({
      label,
      code,
      nonzeros: { standard: code.checkCounts.nonzeros },
      erasures: {
        standard: await erasures(label, code, "peeling"),
        gaussian: await erasures(label, code, "gaussian", plan.gaussianTrials),
      },
      awgn: { standard: await awgn(label, code, SUM_PRODUCT, plan.pegAt) },
    });
  }
  return { plan, eiis, pegs };
}
