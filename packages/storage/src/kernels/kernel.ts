/** The index in {@link Program.maps} of the map that gives 0. Such a term can be skipped. */
export const ZERO = 0;
/** The index of the map that changes nothing, so that its term is a plain XOR. */
export const IDENTITY = 1;

/** Shards by position. Those that an operation neither reads nor writes may be left out. */
export type Shards = readonly (Uint8Array | null | undefined)[];

/**
 * Overwrites each output region, byte by byte, with the XOR of the mapped input regions, or with
 * zeros if there are none. No region is both, so a kernel may split a step by its outputs.
 */
export interface Step {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  /** Entry `output * inputs.length + input` is an index into {@link Program.maps}. */
  readonly maps: readonly number[];
}

/**
 * Steps over numbered regions of one length. Each shard is cut into `planes` equal parts, and
 * part p of shard s is region `s * planes + p`. Scratch regions follow, from `shardCount * planes`.
 * Byte i of a region depends only on byte i of others, so the program can run strip by strip.
 */
export interface Program {
  readonly shardCount: number;
  readonly planes: number;
  /** Scratch is always written before it is read, and may be written again later. */
  readonly scratchCount: number;
  /** The shards whose contents on entry are read, ascending. */
  readonly reads: readonly number[];
  /** The shards that are overwritten in full, ascending. Later steps may read them. None is in `reads`. */
  readonly writes: readonly number[];
  /** GF(2)-linear maps of a byte, each as the images of 1, 2, 4, … 128. Map 0 gives 0, and map 1 is the identity. */
  readonly maps: readonly Uint8Array[];
  readonly steps: readonly Step[];
  /** Scratch regions that are tested for being all zero after the last step. */
  readonly checks: readonly number[];
}

/** A program made ready for one kernel. It needs no disposal. */
export interface CompiledProgram {
  /**
   * Overwrites the shards in `writes`, reads those in `reads`, touches no others and keeps none.
   * The caller has checked that they do not overlap and have `shardLength` bytes: any positive
   * multiple of `planes`, at any alignment. Returns whether all `checks` were zero, and may stop
   * at the first that is not.
   */
  run(shards: Shards, shardLength: number): boolean;
}

/** Runs programs. It knows no field and no code. */
export interface Kernel {
  readonly name: string;
  /** Zeroed shards, owned by the caller, that this kernel works on together without copying. */
  allocate(count: number, shardLength: number): Uint8Array[];
  compile(program: Program): CompiledProgram;
}
