// Compiles src/simd/assembly into a TypeScript module with the bytes inline, so that no host has to fetch them.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const KERNELS = fileURLToPath(new URL('../src/simd/', import.meta.url));
const OPTIONS = '-O3 --noAssert --runtime stub --enable simd --importMemory --noExportMemory --bindings raw';
/** It warns of vectors passed to JavaScript wherever one file passes them to another. */
const QUIET = ['--disableWarning', '112'];

async function compile() {
  const files = new Map();
  const { error } = await asc.main(
    ['assembly/index.ts', '--baseDir', KERNELS, '--outFile', 'kernels.wasm', ...OPTIONS.split(' '), ...QUIET],
    { stderr: process.stderr, writeFile: (name, contents) => void files.set(name, contents) },
  );
  if (error) throw error;
  return { bytes: files.get('kernels.wasm'), declarations: files.get('kernels.d.ts') };
}

/** Engines inline little, and AssemblyScript's own `@inline` is not TypeScript that the linter can read. */
function inlineHelpers(bytes) {
  const module = binaryen.readBinary(bytes);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(400);
  module.optimize();
  return module.emitBinary();
}

const { bytes, declarations } = await compile();
const base64 = Buffer.from(inlineHelpers(bytes)).toString('base64');
mkdirSync(`${KERNELS}generated`, { recursive: true });
writeFileSync(`${KERNELS}generated/exports.d.ts`, declarations);
writeFileSync(`${KERNELS}generated/bytes.ts`, `export const BASE64: string = '${base64}';\n`);
