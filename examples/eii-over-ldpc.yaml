# Six blocks over three nested LDPC codes of length 96: a PEG code, and two subcodes of it.
# npx paritykit compare examples/eii-over-ldpc.yaml --decoders recursive:inner=peeling,recursive,gaussian
family: eii
chain:
  - &weak { family: peg, n: 96, k: 72, seed: 1 }
  - &middle { family: add-checks, code: *weak, k: 64 }
  - { family: add-checks, code: *middle, k: 48 }
counts: [3, 2, 1]
