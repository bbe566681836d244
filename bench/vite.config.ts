import { defineConfig } from 'vite';

/** Bundled as the command line is, so that what is measured is what ships. */
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  ssr: { noExternal: true },
  build: { ssr: 'bench/main.ts', target: 'node20', outDir: 'node_modules/.cache/bench' },
});
