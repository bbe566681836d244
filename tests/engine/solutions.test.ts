import { beforeAll, expect, test } from 'vitest';
import { bundleOf } from '../../src/engine/bundle';
import { saveProject } from '../../src/engine/project';
import { resultOf } from '../../src/engine/result';
import { chosenSolution } from '../../src/engine/run-info';
import { bytesOf } from '../../src/export/zip';
import { predict, read } from '../../src/library';
import { fitCsv } from '../support/fit';
import { CATEGORICAL, CSV } from '../support/two-modes';
import { listingRows, show } from '../support/views';

let session, run, ref, second;
const groupsOf = ({ membership }) =>
  membership.map(({ cluster }) => Number(cluster === membership[0].cluster)).join('');

beforeAll(async () => {
  ({ session, run, ref } = await fitCsv(CSV, { ...CATEGORICAL.analysis, sampler: { draws: 500 } }));
  second = chosenSolution(run, ref, 2);
});

test('the result is that of the first solution, and lists the other', () => {
  const [fit] = resultOf(run).fits;
  expect(groupsOf(fit)).toBe('1111111000');
  expect(fit.solutions.map(({ disputedUnits }) => disputedUnits)).toEqual([0, 4]);
  expect(fit).not.toHaveProperty('solution');
  expect(() => chosenSolution(run, ref, 3)).toThrow('has no solution 3. It has solutions 1 to 2.');
});

test('the views name the units in dispute, and what the diagnostics cover', async () => {
  const context = session.contextOf(second);
  expect(
    listingRows('disputed', context)
      .map(([id]) => id)
      .sort(),
  ).toEqual(['u1', 'u2', 'u3', 'u4']);
  expect((await show('traces', context)).draw().textContent).toContain('Within solution 2: R-hat');
  expect(listingRows('draws', context)).toHaveLength(run.fits[0].solutions[1].draws);
  const pairs = listingRows('pairs', context);
  expect(pairs).toHaveLength((10 * 9) / 2);
  expect(pairs).toEqual(listingRows('pairs', session.contextOf(ref)));
});

test('the heat map puts the disputed units between the two groups that claim them', async () => {
  const { cells } = (await show('together', session.contextOf(ref))).data;
  const sizeOfKind = cells.map((row) => row.filter((value) => value > 0.99).length);
  expect(sizeOfKind.join('')).toBe('3334444333');
  expect(Math.min(...cells[cells.length >> 1])).toBeGreaterThan(0.05);
});

test('another solution goes into the exports', async () => {
  const files = new Map();
  for await (const { name, bytes } of bundleOf(session, second))
    files.set(name, new TextDecoder().decode(bytes));
  const [fit] = JSON.parse(files.get('result.json')).fits;
  expect([fit.solution, groupsOf(fit)]).toEqual([2, '1111000111']);
  expect(files.get('methods.txt')).toContain('conditional on solution 2');
  expect(files.get('report.html')).toContain('those of solution 2');
  expect([...files.keys()].filter((name) => name.startsWith('other'))).toEqual([]);
});

test('a project keeps every solution, and classifies new units by any', async () => {
  const project = await bytesOf(await saveProject(session, run.id, false));
  const data = await read(new TextEncoder().encode(CSV));
  expect(groupsOf(await predict(project, data))).toBe('1111111000');
  expect(groupsOf(await predict(project, data, { solution: 2 }))).toBe('1111000111');
});
