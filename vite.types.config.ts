import { dts } from 'rolldown-plugin-dts';
import { defineConfig } from 'vite';

/** The library's types, as one file beside it. */
export default defineConfig({
  publicDir: false,
  plugins: [dts({ emitDtsOnly: true, incremental: false })],
  oxc: { exclude: [/\.js$/, /\.d\.[cm]?ts$/] },
  build: {
    ssr: 'src/library/index.ts',
    outDir: 'dist/node',
    emptyOutDir: false,
    rolldownOptions: { external: ['zod'] },
  },
});
