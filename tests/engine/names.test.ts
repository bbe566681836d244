import { expect, test } from 'vitest';
import { RunService } from '../../src/engine/run-service';
import { methodsOf } from '../../src/export/report/methods';
import { followMembers } from '../../src/views/follow-members';
import { fitCsv } from '../support/fit';
import { chain, COLUMNS, longFile } from './auto/panels';

/** A fit that is sure of each unit's cluster, given as a digit. */
function fitOf(digits, clusters = 3) {
  const kinds = new Array(clusters).fill(0);
  const rows = [...digits].flatMap((digit) => kinds.map((_, k) => Number(k === Number(digit))));
  return { labelSets: [{ clusters, kinds }], probabilities: [Float32Array.from(rows)], assessment: {} };
}

const CHOICES = [{ names: ['early', 'late', 'never'], colors: ['#111', null, '#333'], order: [2, 0, 1] }];
const csv = longFile(chain(['home', 'school', 'work'], (unit) => (unit % 3 ? 0.9 : 0.1)));

test('names, colours and order go where the members have gone', () => {
  expect(followMembers(CHOICES, fitOf('000011122'), fitOf('111222200'))).toEqual({
    clusters: [{ names: ['never', 'early', 'late'], colors: ['#333', '#111', null], order: [0, 1, 2] }],
    lost: [],
  });
});

test('a name is cleared where its members are split or merged', () => {
  const { clusters, lost } = followMembers(CHOICES, fitOf('0000111122'), fitOf('0011001122'));
  expect(clusters[0].names).toEqual([null, null, 'never']);
  expect(lost).toEqual(['early', 'late']);
});

test('a longer run that numbers the clusters otherwise leaves each name on its members', async () => {
  const { session, run, ref, fit } = await fitCsv(csv, { columns: COLUMNS, clusters: 2 });
  fit.probabilities[0] = fit.probabilities[0].map((chance) => 1 - chance);
  session.setAppearance(ref, { clusters: [{ names: ['Movers', 'Stayers'] }] });
  const { lostNames } = await new RunService(session).runLonger(run.id);
  expect(lostNames).toEqual([]);
  expect(session.contextOf(ref).labels.clusters.map(({ name }) => name)).toEqual(['Stayers', 'Movers']);
});

test('the methods favour the count that the page does, also at the edge of the range', async () => {
  const { run, fit } = await fitCsv(csv, { columns: COLUMNS, clusters: [1, 2] });
  expect(run.recommended.reason).toContain('clearly favours 2 clusters');
  expect(methodsOf(run, fit).paragraph).toContain('favoured 2 clusters, at the edge of those tried');
});
