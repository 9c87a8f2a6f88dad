import type { SparseMatrix } from "@paritykit/core";
import { zipSync } from "fflate";

/** NumPy aligns the data of an array to this many bytes. */
const ALIGNMENT = 64;
const ascii = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

function npy(type: string, shape: string, body: Uint8Array): Uint8Array {
  const description = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`;
  const start = Math.ceil((description.length + 11) / ALIGNMENT) * ALIGNMENT;
  const bytes = new Uint8Array(start + body.length);
  const headerSize = String.fromCharCode(start - 10, 0);
  bytes.set(ascii(`\x93NUMPY\x01\x00${headerSize}${description.padEnd(start - 11)}\n`));
  bytes.set(body, start);
  return bytes;
}

function integers(values: ArrayLike<number>, shape = `${values.length},`): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  for (let at = 0; at < values.length; at++) view.setInt32(4 * at, values[at], true);
  return npy("<i4", shape, new Uint8Array(view.buffer));
}

/**
 * The bytes of a CSR matrix for `scipy.sparse.load_npz`. Two more arrays, which SciPy ignores, hold
 * the field: `field_order` and `field_polynomial`.
 *
 * @example
 * await writeFile("code.npz", writeNpz(code.H));
 */
export function writeNpz(matrix: SparseMatrix): Uint8Array {
  const { field, rowCount, columnCount, rowStarts, columns, values } = matrix;
  const members = {
    "format.npy": npy("|S3", "", ascii("csr")),
    "shape.npy": integers([rowCount, columnCount]),
    "indptr.npy": integers(rowStarts),
    "indices.npy": integers(columns),
    "data.npy": integers(values),
    "field_order.npy": integers([field.order], ""),
    "field_polynomial.npy": integers([field.polynomial], ""),
  };
  // With a fixed date, one matrix always gives the same bytes.
  return zipSync(members, { mtime: new Date(1980, 0, 2) });
}
