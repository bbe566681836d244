import { defineConfig } from 'vitest/config';

/** `npm run calibrate` asks for the long mode: many more replicates in every calibration test. */
const LONG = { env: { CALIBRATION_SCALE: process.env.CALIBRATION_SCALE ?? '20' }, testTimeout: 0 };

// Component tests ask for jsdom with a `@vitest-environment` comment.
export default defineConfig(({ mode }) => ({
  test: {
    include: ['tests/**/*.test.{ts,tsx}'],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...(mode === 'long' && LONG),
  },
}));
