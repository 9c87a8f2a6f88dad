import fc from "fast-check";

// Properties see the same cases on every run; PROPERTY_SEED explores others.
fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 1) });
