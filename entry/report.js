export * from "@paritykit/cli/report";
