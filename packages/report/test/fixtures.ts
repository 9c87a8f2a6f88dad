export const RS = { family: "reed-solomon", n: 7, k: 4 };

export const code = (name = "RS", spec = RS) => {
  return { name, n: spec.n, k: spec.k, punctured: 0, field: { order: 8 }, spec };
};

const base = { format: "paritykit-results", version: 1, paritykit: "0.1.0", done: true };

export const ERASURE = {
  name: "erasure",
  spec: { name: "erasure" },
  parameter: "Erasure probability",
};

/** Each point is `[at, fer, low, high]` over 1000 frames. */
export function simulation(points, { codes = [code()], decoder = "gaussian", ...rest } = {}) {
  const results = codes.flatMap(({ name }, codeIndex) =>
    points.map(([at, fer, ...ferInterval]) => {
      const frameErrors = Math.round(fer * 1000);
      const counts = { frameErrors, symbolErrors: 0, bitErrors: 0 };
      const rates = { ...counts, fer, ferInterval, ser: fer / 2, ber: fer / 4 };
      return {
        ...{ code: name, codeIndex, decoder, at, frames: 1000, seconds: 1, method: "monte-carlo" },
        ...{ ...rates, information: { ...rates, ber: fer / 8 } },
        ...{ miscorrections: 0, failures: frameErrors, iterations: null, meanIterations: null },
        ...{ failedFrames: [], stoppedBy: "maxFrames" },
      };
    }),
  );
  return {
    ...{ ...base, kind: "simulate", progress: 1, seed: 5, codes, decoders: [{ name: decoder }] },
    ...{ channel: { name: "awgn", parameter: "Eb/N0 (dB)" }, at: points.map(([at]) => at) },
    ...{ codewords: "random", stop: { maxFrames: 1000 }, results, differences: [], ...rest },
  };
}

export function comparison({ codes = [code()], decoder = "gaussian", ...rest } = {}) {
  const row = { decoder, anetf: 4, standardError: 0.25, trials: 100, failureCounts: [[4, 100]] };
  return {
    ...{ ...base, kind: "compare", progress: 1, seed: 6, trials: 100, arrival: "symbol", codes },
    decoders: [{ name: decoder, spec: { name: decoder } }],
    results: codes.map(({ name }, codeIndex) => ({ ...row, code: name, codeIndex, seconds: 1 })),
    ...rest,
  };
}

/** The texts of an SVG, as a reader sees them. */
export function texts(svg) {
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) =>
    text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&"),
  );
}

/** The data of a plot's layers with this type of mark. */
export const layers = (plot, type) =>
  plot.layer.filter(({ mark }) => mark.type === type).map(({ data }) => data.values);
