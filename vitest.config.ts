import { defineConfig } from 'vitest/config';

/** `npm run calibrate` asks for the long mode: many more replicates in every calibration test. */
const LONG = { env: { CALIBRATION_SCALE: process.env.CALIBRATION_SCALE ?? '20' }, testTimeout: 0 };

/** These mock modules, ask for jsdom with a `@vitest-environment` comment, or register a model. */
const ISOLATED = ['tests/app/**', 'tests/export/figure.test.ts', 'tests/families/own-model/**'];
const TESTS = '*.test.{ts,tsx}';

export default defineConfig(({ mode }) => ({
  test: {
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    ...(mode === 'long' && LONG),
    projects: [
      // Loading and compiling the engine for each file would take longer than most files' tests.
      {
        extends: true,
        test: { name: 'engine', include: [`tests/**/${TESTS}`], exclude: ISOLATED, isolate: false },
      },
      {
        extends: true,
        test: { name: 'isolated', include: ISOLATED.map((path) => path.replace('**', `**/${TESTS}`)) },
      },
    ],
  },
}));
