import { defineConfig } from 'vitest/config';

// Component tests ask for jsdom with a `@vitest-environment` comment.
export default defineConfig({
  test: { include: ['tests/**/*.test.{ts,tsx}'], testTimeout: 120_000, hookTimeout: 120_000 },
});
