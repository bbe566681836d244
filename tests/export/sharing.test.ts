import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { repeatCommand } from '../../src/export/command';
import { safeName, stemOf } from '../../src/export/file-names';
import { analysisOfFragment, linkFragment } from '../../src/export/link';
import { AWKWARD } from '../support/awkward';

test.skipIf(process.platform === 'win32')(
  'a shell reads the file name in the command as it was typed',
  () => {
    const names = [...AWKWARD, "it's $(echo x) `echo y` *.csv", 'two\nlines', '~'];
    const script = `panelmix() { printf '%s\\0' "$2"; }\n${names.map((name) => repeatCommand(name)).join('\n')}`;
    expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0')).toEqual([...names, '']);
    expect(repeatCommand('--json')).toContain(' ./--json ');
  },
);

test('a file name holds nothing that leaves its folder or upsets a system', () => {
  expect([...AWKWARD, 'NUL', '..', 'Löhne 学校'].map(safeName)).toEqual([
    'script-alert-1-script',
    '1-1',
    'a_b-50',
    'x',
    '__proto__',
    'panelmix-NUL',
    'panelmix',
    'Löhne-学校',
  ]);
  expect(['wages.csv.gz', 'v1.2.dta'].map(stemOf)).toEqual(['wages', 'v1-2']);
});

test('a link gives back its analysis, and a damaged or newer one a message', () => {
  const analysis = { model: 'markov', columns: { sequence: [...AWKWARD, 'Öl 学校'] }, clusters: [2, 3] };
  const fragment = linkFragment(analysis);
  expect(fragment).toMatch(/^#analysis=1\.[\w-]+$/);
  expect(analysisOfFragment(fragment)).toEqual(analysis);
  expect(() => analysisOfFragment(fragment.replace('=1.', '=2.'))).toThrow(/newer version/);
  fc.assert(
    fc.property(fc.integer({ min: 16, max: fragment.length - 10 }), (at) => {
      const changed = fragment.slice(0, at) + (fragment[at] === 'A' ? 'B' : 'A') + fragment.slice(at + 1);
      for (const damaged of [changed, fragment.slice(0, at)])
        expect(() => analysisOfFragment(damaged)).toThrow(/damaged/);
    }),
    { seed: 1, numRuns: 50 },
  );
});
