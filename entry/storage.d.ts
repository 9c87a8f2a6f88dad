export * from "@paritykit/cli/storage";
