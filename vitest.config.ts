// Two suites: the one that `npm test` runs, and the slow one that packs the package and installs it elsewhere.

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // Only the sources have claims to refute, and to map the rest back takes time.
    coverage: { include: ["src/**"] },
    projects: [
      { test: { name: "main", include: ["test/**/*.test.ts"], exclude: ["test/package/**"], testTimeout: 60_000 } },
      { test: { name: "package", include: ["test/package/*.test.ts"], testTimeout: 600_000, hookTimeout: 600_000 } },
    ],
  },
});
