import { defineConfig } from 'vite';

/** The command line, its worker thread and the library, bundled so that they start quickly. */
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    license: { fileName: 'third-party-licences.md' },
    rolldownOptions: {
      input: { cli: 'src/cli/main.ts', worker: 'src/workers/node-worker.ts', index: 'src/library/index.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
