export * from "@paritykit/cli/testing";
