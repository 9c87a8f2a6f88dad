import { zipSync } from "fflate";

/** A file whose lines are given with ` / ` between them. */
export const file = (text) => `${text.replaceAll(" / ", "\n")}\n`;

export const BINARY = [
  [1, 1, 0, 1],
  [0, 1, 1, 0],
];
/** Over GF(8) with x³+x+1, where α⁰ … α⁶ are 1 2 4 3 6 7 5. */
export const OCTAL = [
  [1, 7, 0, 4],
  [0, 3, 5, 0],
];
export const BANNER = "%%MatrixMarket matrix";
const NR = "Row index;Column index;Set index ;;;;;;; / ;;0;1;2;3;4;5;6;7";

/** The base matrix [[0, 1, −1], [5, −1, 0]] with Z = 3. */
export const LIFTED = [
  "100010000",
  "010001000",
  "001100000",
  "001000100",
  "100000010",
  "010000001",
].map((row) => [...row].map(Number));

/** `[title, format, text, options, dense matrix]`, all written by hand. */
export const samples = [
  [
    "unpadded alist",
    "alist",
    "4 2 / 2 3 / 1 2 1 1 / 3 2 / 1 / 1 2 / 2 / 1 / 4 1 2 / 2 3",
    {},
    BINARY,
  ],
  [
    "alist padded with 0",
    "alist",
    "4 2 / 2 3 / 1 2 1 1 / 3 2 / 1 0 / 1 2 / 2 0 / 1 0 / 1 2 4 / 2 3 0",
    {},
    BINARY,
  ],
  [
    "alist padded with 1",
    "alist",
    "4 2 / 2 3 / 1 2 1 1 / 3 2 / 1 1 / 1 2 / 2 1 / 1 1 / 1 2 4 / 2 3 1",
    {},
    BINARY,
  ],
  [
    "alist with rows first",
    "alist",
    "2 4 / 3 2 / 3 2 / 1 2 1 1 / 1 2 4 / 2 3 / 1 / 1 2 / 2 / 1",
    {},
    BINARY,
  ],
  [
    "alist with wrapped degrees and an empty list",
    "alist",
    "3 1 / 1 2 / 1 0 / 1 / 2 / 1 /  / 1 / 1 3",
    {},
    [[1, 0, 1]],
  ],
  [
    "alist of integers",
    "alist",
    "4 2 8 / 2 3 / 1 2 1 1 / 3 2 / 1 1 0 0 / 1 7 2 3 / 2 5 0 0 / 1 4 0 0 / 1 1 2 7 4 4 / 2 3 3 5 0 0",
    {},
    OCTAL,
  ],
  [
    "alist of exponents",
    "alist",
    "4 2 8 / 2 3 / 1 2 1 1 / 3 2 / 1 0 / 1 5 2 3 / 2 6 / 1 2 / 1 0 2 5 4 2 / 2 3 3 6",
    {},
    OCTAL,
  ],
  ["alist of residues", "alist", "2 1 5 / 1 2 / 1 1 / 2 / 1 2 / 1 3 / 1 2 2 3", {}, [[2, 3]]],
  ["Kaiserslautern", "kaiserslautern", "4 2 8 / 1 2 1 1 / 3 2 / 1 0 2 5 4 2 / 2 3 3 6", {}, OCTAL],
  ["QC", "qc", "3 2 3 / 0 1 -1 / 5 -11 0", {}, LIFTED],
  ["base matrix", "base", "0 1 -1 / 5 -1 0", { lift: 3 }, LIFTED],
  [
    "5G table",
    "5g",
    `${NR} / 0;0;1;0;1;1;1;1;1;1 / ;1;2;1;2;2;2;2;2;2 / 1;0;0;5;0;0;0;0;0;0 / ;2;1;0;1;1;1;1;1;1`,
    { lift: 3 },
    LIFTED,
  ],
  [
    "mtx pattern",
    "mtx",
    `${BANNER} coordinate pattern general / 2 4 5 / 2 3 / 1 1 / 1 2 / 1 4 / 2 2`,
    {},
    BINARY,
  ],
  [
    "mtx with negatives",
    "mtx",
    `${BANNER} coordinate integer general / % Field: GF(7) / 1 3 2 / 1 1 -1 / 1 3 9`,
    {},
    [[6, 0, 2]],
  ],
  [
    "mtx of powers",
    "mtx",
    `${BANNER} coordinate integer general / % Field: GF(2^3) PrimitiveP(x): x^3+x^2+1 Format: PowerInt / 1 3 3 / 1 1 3 / 1 2 -1 / 1 3 0`,
    {},
    [[5, 0, 1]],
  ],
  [
    "mtx array",
    "mtx",
    `${BANNER} array real general / 2 4 / 1 / 0 / 1 / 1 / 0 / 1 / 1 / 0`,
    {},
    BINARY,
  ],
  [
    "symmetric mtx",
    "mtx",
    `${BANNER} coordinate integer symmetric / 2 2 2 / 1 1 1 / 2 1 1`,
    {},
    [
      [1, 1],
      [1, 0],
    ],
  ],
  [
    "skew-symmetric mtx",
    "mtx",
    `${BANNER} array integer skew-symmetric / 2 2 / 2`,
    { field: 5 },
    [
      [0, 3],
      [2, 0],
    ],
  ],
  ["dense", "dense", "1 1 0 1 / 0 1 1 0", {}, BINARY],
  ["CSV", "dense", "1,7,0,4 / 0,3,5,0", { field: 8 }, OCTAL],
  ["semicolons", "dense", "1;1;0;1 / 0;1;1;0", {}, BINARY],
  ["dense exponents", "dense", "0 5 -1 2 / -1 3 6 -1", { field: 8, values: "exponents" }, OCTAL],
  ["MATLAB", "dense", "H = [1 1 0 1; 0 1 1 0];", {}, BINARY],
  ["MATLAB on lines", "dense", "H = [ / 1, 1 ... / 0, 1 / 0 1 1 0 / ];", {}, BINARY],
  ["Octave's display", "dense", "H = /  / 1 1 0 1 / 0 1 1 0", {}, BINARY],
  [
    "Python",
    "dense",
    "H = np.array([[1, 1, 0, 1], /  [0, 1, /  1, 0]], dtype=np.uint8)",
    {},
    BINARY,
  ],
  ["Sage's display", "dense", "[1 1 0 1] / [0 1 1 0]", {}, BINARY],
  ["Mathematica", "dense", "{{1,1,0,1},{0,1,1,0}}", {}, BINARY],
].map(([title, format, text, ...rest]) => [title, format, file(text), ...rest]);

export const pchk = (...words) => new Uint8Array(Int32Array.of(0x5080, ...words).buffer);

const SETTERS = {
  b1: "Uint8",
  i1: "Int8",
  u2: "Uint16",
  i4: "Int32",
  i8: "BigInt64",
  u8: "BigUint64",
  f8: "Float64",
};

function npy(type, shape, body) {
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, "latin1"),
    body,
  ]);
}

export function npyNumbers(values, type = "<i4") {
  const size = Number(type[2]);
  const view = new DataView(new ArrayBuffer(size * values.length));
  const setter = SETTERS[type.slice(1)];
  values.forEach((value, at) =>
    view[`set${setter}`](
      size * at,
      setter.startsWith("Big") ? BigInt(value) : value,
      type[0] !== ">",
    ),
  );
  return npy(type, `${values.length},`, new Uint8Array(view.buffer));
}

const LAYOUTS = {
  coo: { row: [1, 0, 0, 0, 1], col: [2, 0, 1, 3, 1] },
  csr: { indptr: [0, 3, 5], indices: [3, 0, 1, 1, 2] },
  csc: { indptr: [0, 1, 3, 4, 5], indices: [0, 0, 1, 1, 0] },
};

/** {@link BINARY} as SciPy stores it, with some arrays replaced. */
export function npz(layout, arrays = {}, level = 6) {
  const all = {
    format: npy("|S3", "", Buffer.from(layout)),
    shape: [2, 4],
    data: [1, 1, 1, 1, 1],
    ...LAYOUTS[layout],
    ...arrays,
  };
  const members = Object.entries(all).map(([name, array]) => [
    `${name}.npy`,
    Array.isArray(array) ? npyNumbers(array) : array,
  ]);
  return zipSync(Object.fromEntries(members), { level, mtime: new Date(2000, 0, 1) });
}
