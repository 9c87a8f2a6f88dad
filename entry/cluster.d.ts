export * from "@paritykit/cli/cluster";
