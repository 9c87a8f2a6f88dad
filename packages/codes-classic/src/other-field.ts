import {
  InputError,
  range,
  requireCode,
  requireKnownOptions,
  requireWithinLimit,
  SparseMatrix,
} from "@paritykit/core";
import type { Encoder, LinearCode } from "@paritykit/core";
import { fieldExtension, galoisField, type FieldLike } from "@paritykit/field";
import { liftedForm } from "./alternant.js";
import { DefinedCode } from "./defined-code.js";
import { requireCodeLength } from "./guards.js";

/** Options of {@link lift}. */
export interface LiftOptions {
  readonly code: LinearCode;
  /** An extension of the code's field. */
  readonly field: FieldLike;
}

/** The code with the same H over an extension field. It has the same n, k and d. */
export function lift(options: LiftOptions): LinearCode {
  requireKnownOptions(options, ["code", "field"]);
  const { code, field: larger } = options;
  requireCode("code", code);
  const extension = fieldExtension(code.field, larger);
  const { field, degree } = extension;
  const { n, k, punctured } = code;
  const embed = (symbol: number): number => extension.embed(symbol);
  const row = (index: number) => {
    const { columns, values } = code.H.row(index);
    return { columns, values: values.map(embed) };
  };
  // Each coordinate of a codeword is a codeword over the smaller field.
  const encoder = (): Encoder => {
    const layer = new Uint16Array(n);
    const coordinates = new Uint16Array(n * degree);
    return {
      informationPositions: code.informationPositions,
      complete(word) {
        for (let index = 0; index < degree; index++) {
          for (let at = 0; at < n; at++) layer[at] = extension.coordinate(word[at], index);
          code.fillParity(layer);
          for (let at = 0; at < n; at++) coordinates[at * degree + index] = layer[at];
        }
        for (let at = 0; at < n; at++)
          word[at] = extension.fromCoordinates(coordinates, at * degree);
      },
    };
  };
  return new DefinedCode({
    field,
    n,
    k,
    punctured,
    name: `${code.name} lifted to ${field.name}`,
    spec: () => ({ family: "lift", field: field.spec, code: code.spec }),
    checkCounts: () => code.checkCounts,
    checks: () => SparseMatrix.fromRows(field, n, range(0, code.H.rowCount).map(row)),
    encoder,
    alternant: () => liftedForm(code, extension),
    evidence: () => ({
      atLeast: code.distance.atLeast,
      witness: code.distanceWitness()?.map(embed),
    }),
  });
}

/** Options of {@link binaryImage}. */
export interface BinaryImageOptions {
  /** A code over GF(2^w). */
  readonly code: LinearCode;
}

/** The binary code with each symbol written as its w bits, low bit first. */
export function binaryImage(options: BinaryImageOptions): LinearCode {
  requireKnownOptions(options, ["code"]);
  const { code } = options;
  requireCode("code", code);
  const { field } = code;
  if (field.characteristic !== 2) {
    throw new InputError("code", `is over ${field.name}`, "Give a code over GF(2^w).");
  }
  const binary = galoisField(2);
  const width = field.degree;
  const n = code.n * width;
  requireCodeLength(n);
  const bits = range(0, width);
  const spread = (positions: readonly number[]): number[] =>
    positions.flatMap((position) => bits.map((bit) => position * width + bit));
  const bitOf = (symbols: ArrayLike<number>, at: number): number =>
    (symbols[Math.floor(at / width)] >> (at % width)) & 1;
  const checks = (): SparseMatrix => {
    const { H } = code;
    const ones = new Map<number, number>();
    const onesOf = (value: number): number =>
      bits
        .map((bit) => field.multiply(value, 1 << bit))
        .flatMap((image) => bits.filter((bit) => (image >> bit) & 1)).length;
    for (const value of new Set(H.values)) ones.set(value, onesOf(value));
    const nonzeros = H.values.reduce((sum, value) => sum + (ones.get(value) ?? 0), 0);
    requireWithinLimit("H", "nonzeros", nonzeros);
    const rows = range(0, H.rowCount).flatMap((index) => {
      const { columns, values } = H.row(index);
      const positions = spread([...columns]);
      const images = [...values].flatMap((value) =>
        bits.map((bit) => field.multiply(value, 1 << bit)),
      );
      return bits.map((bit) => ({
        columns: Int32Array.from(positions.filter((_, at) => (images[at] >> bit) & 1)),
      }));
    });
    return SparseMatrix.fromRows(binary, n, rows);
  };
  const encoder = (): Encoder => {
    const symbols = new Uint16Array(code.n);
    return {
      informationPositions: spread(code.informationPositions),
      complete(word) {
        symbols.fill(0);
        for (let at = 0; at < n; at++) symbols[Math.floor(at / width)] |= word[at] << (at % width);
        code.fillParity(symbols);
        for (let at = 0; at < n; at++) word[at] = bitOf(symbols, at);
      },
    };
  };
  return new DefinedCode({
    field: binary,
    n,
    k: code.k * width,
    punctured: spread(code.punctured),
    name: `Binary image of ${code.name}`,
    spec: () => ({ family: "binary-image", field: 2, code: code.spec }),
    checks,
    encoder,
    evidence() {
      const word = code.distanceWitness();
      const witness = word && Uint16Array.from(range(0, n), (at) => bitOf(word, at));
      return { atLeast: code.distance.atLeast, witness };
    },
  });
}
