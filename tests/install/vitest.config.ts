import { defineConfig } from 'vitest/config';

// Apart from the unit tests, since these install packages and take some minutes.
export default defineConfig({
  test: { include: ['tests/install/*.check.ts'], testTimeout: 900_000, reporters: 'verbose' },
});
