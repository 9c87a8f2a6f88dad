import { complement, requireCode, type LinearCode } from "@paritykit/core";
import { countDegrees, type DegreeCount } from "./degrees.js";

const GRID_POINTS = 2000;
const LEAST_LOG = -30;

/**
 * The erasure threshold of the ensemble with the degree distributions of H, by density evolution.
 * It describes long random graphs, not this code. Punctured positions start erased. It is 0 if a
 * column has weight 0 or 1, since such a graph then always loses a share of its symbols.
 */
export function ensembleThreshold(code: LinearCode): number {
  requireCode("code", code);
  const { H, n } = code;
  const sent = countDegrees(H.transpose(), complement(code.punctured, n));
  const punctured = countDegrees(H.transpose(), code.punctured);
  const checks = countDegrees(H).filter(({ degree }) => degree > 1);
  const leastDegree = Math.min(sent.at(0)?.degree ?? Infinity, punctured.at(0)?.degree ?? Infinity);
  if (leastDegree > 0 && checks.length === 0) return 1;
  if (leastDegree < 2) return 0;
  const overEdges = (nodes: DegreeCount[], term: (otherEdges: number) => number): number =>
    nodes.reduce((sum, { degree, count }) => sum + degree * count * term(degree - 1), 0) /
    H.nonzeros;
  /** The channel at which messages erased with probability e^logX are a fixed point. */
  const stallsAt = (logX: number): number => {
    const x = Math.exp(logX);
    const y = overEdges(checks, (others) => -Math.expm1(others * Math.log1p(-x)));
    const left = x - overEdges(punctured, (others) => y ** others);
    return left <= 0 ? 0 : left / overEdges(sent, (others) => y ** others);
  };
  let [from, to, least, leastAt] = [LEAST_LOG, 0, Infinity, 0];
  for (let pass = 0; pass < 3; pass++) {
    const step = (to - from) / GRID_POINTS;
    for (let point = 0; point <= GRID_POINTS; point++) {
      const logX = Math.min(0, from + point * step);
      const channel = stallsAt(logX);
      if (channel < least) [least, leastAt] = [channel, logX];
    }
    [from, to] = [leastAt - step, leastAt + step];
  }
  return Math.min(1, least);
}
