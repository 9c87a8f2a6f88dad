import {
  encoderFromChecks,
  InputError,
  LinearCode,
  range,
  requireInteger,
  requireKnownOptions,
} from "@paritykit/core";
import { SparseMatrix, type CodeSpec, type Encoder, type Field } from "@paritykit/core";
import { galoisField } from "@paritykit/field";
import { cauchy } from "./cauchy.js";
import { MdsCode } from "./mds-code.js";
import { productOfDifferences } from "./points.js";

/** The size of a code that matches another library's: k data shards, then n − k parity shards. */
export interface ShardCounts {
  readonly n: number;
  readonly k: number;
}

/** GF(256) modulo 0x11D, which these libraries share. */
function byteField({ n, k }: ShardCounts): Field {
  requireInteger("n", n, 1, 256);
  requireInteger("k", k, 1, n);
  return galoisField({ order: 256, polynomial: 0x11d });
}

/** Refuses a spec that asks for any other field, as its parity would match nothing. */
export function requireByteField(field: Field | undefined): void {
  if (!field || field.equals(byteField({ n: 1, k: 1 }))) return;
  const remedy = "Leave it out: this family is always over GF(256) modulo 0x11D.";
  throw new InputError("field", `${field.toString()} is not allowed`, remedy);
}

/** The code of ISA-L's `gf_gen_cauchy1_matrix`: parity p is Σ_j c_j / ((k + p) XOR j). It is MDS. */
export function isalCauchy(options: ShardCounts): LinearCode {
  requireKnownOptions(options, ["n", "k"]);
  const { n, k } = options;
  return cauchy({ n, k, field: byteField({ n, k }) });
}

class IsalVandermondeCode extends LinearCode {
  constructor(field: Field, n: number, k: number) {
    super({ field, n, k });
  }

  override get name(): string {
    return `ISA-L Vandermonde(${this.n},${this.k})`;
  }

  override get spec(): CodeSpec {
    return { family: "isal-vandermonde", n: this.n, k: this.k };
  }

  protected buildChecks(): SparseMatrix {
    const { field, n, k } = this;
    const rows = range(0, n - k).map((parity) => ({
      columns: [...range(0, k), k + parity],
      values: [...range(0, k).map((data) => field.power(2, parity * data)), 1],
    }));
    return SparseMatrix.fromRows(field, n, rows);
  }

  protected override buildEncoder(): Encoder {
    return encoderFromChecks(this.H, range(0, this.k));
  }
}

/**
 * The code of ISA-L's `gf_gen_rs_matrix`: parity p is Σ_j 2^(p·j) c_j. For many sizes it is not MDS,
 * so some losses of n − k shards are final.
 */
export function isalVandermonde(options: ShardCounts): LinearCode {
  requireKnownOptions(options, ["n", "k"]);
  const { n, k } = options;
  return new IsalVandermondeCode(byteField({ n, k }), n, k);
}

/**
 * The code of Backblaze's JavaReedSolomon and the default of klauspost/reedsolomon: V[r][c] = r^c
 * times the inverse of its top square. It is MDS.
 */
export function backblaze(options: ShardCounts): LinearCode {
  requireKnownOptions(options, ["n", "k"]);
  const { n, k } = options;
  const field = byteField({ n, k });
  // The columns of V span the polynomials of degree below k, at the points 0 … n − 1.
  const points = range(0, n);
  return new MdsCode({
    field,
    k,
    points,
    checkMultipliers: () =>
      points.map((point) => field.invert(productOfDifferences(field, point, points))),
    name: `Backblaze(${n},${k})`,
    spec: { family: "backblaze", n, k },
  });
}
