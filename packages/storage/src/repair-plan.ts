import { ParitykitError } from "@paritykit/core";

/** The work of a plan, in passes over one shard. */
export interface PlanCost {
  /** Terms that are added as they are. */
  readonly xors: number;
  /** Terms that are multiplied by a constant first. Bit planes need none. */
  readonly multiplies: number;
}

/** What a repair reads and writes. All lists are ascending positions. */
export interface RepairPlan {
  /** Whether the survivors determine every wanted shard. */
  readonly recoverable: boolean;
  /** The surviving shards to fetch. */
  readonly reads: readonly number[];
  /** The wanted shards that the survivors determine. */
  readonly rebuilds: readonly number[];
  /** The wanted shards that no method could recover. */
  readonly unrecoverable: readonly number[];
  readonly cost: PlanCost;
}

const LONGEST_LIST = 20;

/** The surviving shards do not determine all the wanted ones. Nothing was written. */
export class UnrecoverableError extends ParitykitError {
  override readonly name: string = "UnrecoverableError";
  /** Says which shards are beyond repair, and which are not. */
  readonly plan: RepairPlan;

  constructor(plan: RepairPlan) {
    const { length } = plan.unrecoverable;
    const more = length > LONGEST_LIST ? ` and ${length - LONGEST_LIST} more` : "";
    const list = plan.unrecoverable.slice(0, LONGEST_LIST).join(", ") + more;
    super(
      `${length === 1 ? `shard ${list} is` : `shards ${list} are`} not recoverable from the ` +
        "survivors. Find more shards, or pass partial: true to rebuild the others.",
    );
    this.plan = plan;
  }
}
