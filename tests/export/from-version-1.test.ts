import { expect, test } from 'vitest';
import { fromVersion1 } from '../../src/export/project/from-version-1';
import { worded } from '../../src/text/phrase';

function migrated({ notes = [], reason = 'It has no values.', message = '', states }) {
  const chains = [1, 2].map(() => ({ position: {}, warmup: { count: 1 }, kept: { count: 2 } }));
  const solutions = [{ chains: [2] }, { chains: [1] }];
  const fits = [{ chains, solutions, assessment: { verdict: { findings: [{ message }] } } }];
  const { run } = fromVersion1({
    run: { ids: ['1', 'Ann', 'ann'], data: { states, notes, excluded: [{ id: 'Bo', reason }] }, fits },
  });
  return {
    ...run.data,
    finding: run.fits[0].assessment.verdict.findings[0].message,
    chain: run.fits[0].chains[0],
  };
}

test('its notes and reasons read as before, and a report can withhold their units', () => {
  const texts = ['The ids "Ann" and "ann" differ only in case.', 'The state "1" is rare.'];
  const { notes, excluded, chain } = migrated({
    notes: texts,
    states: ['1'],
    reason: 'Filtered out: its "age" is 3.5.',
  });
  expect(notes.map((note) => worded(note))).toEqual(texts);
  expect([...notes, excluded[0].reason].map((text) => worded(text, { withholdsUnits: true }))).toEqual([
    'The ids (withheld) and (withheld) differ only in case.',
    'The state "1" is rare.',
    'Filtered out: its "age" is (withheld).',
  ]);
  expect(chain.position.acceptance).toEqual({});
  expect([...chain.kept.modes]).toEqual([1, 1]);
});

test("its findings read as before, and take the user's names", () => {
  const message = 'Clusters 1 and 2 of wave 3 cannot be told apart.';
  const { finding } = migrated({ message });
  expect(worded(finding)).toBe(message);
  const clusterName = (cluster, wave) => (cluster === 2 && wave === 3 ? 'Late' : undefined);
  expect(worded(finding, { clusterName })).toBe('Cluster 1 and “Late” of wave 3 cannot be told apart.');
});
