export * from "@paritykit/cli";
