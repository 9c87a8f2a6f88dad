export * from "@paritykit/cli/node";
