import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { analysisReference } from '../scripts/analysis-reference';
import { parseAnalysis } from '../src/analysis/parse';

const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
const matches = (page, pattern) =>
  [...readFileSync(page, 'utf8').matchAll(pattern)].map(([, found]) => found);

test.each([...analysisReference()])('%s is what `npm run docs` writes', (path, text) => {
  expect(readFileSync(path, 'utf8')).toBe(text);
});

test('every link leads to a file', () => {
  const links = PAGES.flatMap((page) =>
    matches(page, /\]\((?!https?:)([^)#]+)[^)]*\)/g).map((link) => join(dirname(page), link)),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});

test('every script that is named exists', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const named = PAGES.flatMap((page) => matches(page, /npm run ([\w:-]+)/g));
  expect(named.length).toBeGreaterThan(5);
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});

test('every analysis that is shown is a valid one', () => {
  const shown = PAGES.flatMap((page) => matches(page, /^```json.*\n([^]*?)^```/gm)).map((text) =>
    JSON.parse(text),
  );
  // The one with a `mean` is a parameter of a result.
  const analyses = shown.filter((value) => !('mean' in value));
  expect(analyses.length).toBeGreaterThan(3);
  for (const analysis of analyses) expect(parseAnalysis(analysis)).toEqual(analysis);
});
