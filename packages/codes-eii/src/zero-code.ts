import { LinearCode, SparseMatrix, type Field } from "@paritykit/core";

/** The paper's C_t. Its H is the identity, all of which enters the H of an EII code above it. */
export class ZeroCode extends LinearCode {
  constructor(field: Field, n: number) {
    super({ field, n, k: 0 });
  }

  protected buildChecks(): SparseMatrix {
    return SparseMatrix.identity(this.field, this.n);
  }
}
