import { range, type Field } from "@paritykit/core";

/**
 * How symbols lie in a shard. This is a stored format. A field of 1, 2, 4 or 8 bits is packed in
 * bytes, low bits first. GF(2^16) has a plane of low bytes, then one of high bytes. Any other
 * GF(2^w) has w planes, of which plane i holds bit i of each symbol.
 */
export function planesOf({ degree }: Field): number {
  if (8 % degree === 0) return 1;
  return degree === 16 ? 2 : degree;
}

/** What multiplying by `scalar` adds to plane `to` from plane `from`: the images of a byte's bits. */
export function byteMap(field: Field, scalar: number, to: number, from: number): number[] {
  const { degree } = field;
  return range(0, 8).map((bit) => {
    if (8 % degree === 0)
      return field.multiply(scalar, 1 << (bit % degree)) << (bit - (bit % degree));
    if (degree === 16) return (field.multiply(scalar, 1 << (8 * from + bit)) >> (8 * to)) & 255;
    return ((field.multiply(scalar, 1 << from) >> to) & 1) << bit;
  });
}

/** Whether the field's shards are planes of single bits, on which a multiply is a few XORs. */
export const isBitPlanes = (field: Field): boolean => planesOf(field) > 2;
