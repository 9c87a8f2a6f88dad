import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    // Tests see the source, so one copy of each class is in play and no build is needed in between.
    alias: [
      { find: /^paritykit$/, replacement: `${packages}/cli/src/entries/index.ts` },
      { find: /^paritykit\/(\w+)$/, replacement: `${packages}/cli/src/entries/$1.ts` },
      { find: /^@paritykit\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@paritykit\/([\w-]+)\/(\w+)$/, replacement: `${packages}/$1/src/$2/index.ts` },
    ],
  },
  test: {
    include: ["{apps,packages}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // The default leaves a core free, which halves the speed where there are two.
    maxWorkers: "100%",
    setupFiles: ["test/seed-properties.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
