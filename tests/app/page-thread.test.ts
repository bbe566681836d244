import { parseDependencyTree } from 'dpdm';
import { expect, test } from 'vitest';

const ENTRIES = [
  'src/app/main.tsx',
  'src/app/shell/later.ts',
  'src/analysis/schema.ts',
  'src/views/registry.ts',
];
const MODEL_CODE = /^src\/(samplers|simd|families\/\w+\/model)\/|^src\/models\/(?!labels)/;

test("the page's thread imports no model", async () => {
  const files = Object.keys(
    await parseDependencyTree(ENTRIES, { transform: true, skipDynamicImports: true }),
  );
  expect(files).toContain('src/families/series/views/forecasts.ts');
  expect(files.filter((file) => MODEL_CODE.test(file))).toEqual([]);
});
