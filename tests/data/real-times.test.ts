import { range } from 'd3-array';
import { expect, test } from 'vitest';
import { courseOf } from '../../src/data/visits';
import { fixed, notesOf, prepare, refusal } from './support';

const columns = { id: 'id', time: 'age', outcome: ['y'] };
const LONG = { model: 'trajectory', columns };
const csv = (...rows) => rows.join('\n');

const coursesOf = ({ panel, ids }, outcome = 0) =>
  Object.fromEntries(ids.map((id, unit) => [id, courseOf(panel, panel.outcomes[outcome].values, unit)]));

test('each unit keeps its own times, in order, and a unit seen once is kept', async () => {
  const dataset = await prepare(
    csv('id,age,y', 'a,71.25,3', 'b,-4,1', 'a,68.5,2', 'a,70,', 'a,,9', 'c,5,'),
    LONG,
  );
  expect(coursesOf(dataset)).toEqual({
    a: { times: [68.5, 71.25], values: [2, 3] },
    b: { times: [-4], values: [1] },
  });
  expect(dataset.excluded).toEqual([{ id: 'c', reason: 'It has no values.' }]);
  expect(notesOf(dataset)).toContain('Skipped 1 row without a time, the first in row 6.');
});

test("time may count from each unit's start", async () => {
  const dataset = await prepare(csv('id,age,y', 'a,70,', 'a,71,3', 'a,73.5,2', 'b,80,1'), {
    ...LONG,
    prepare: { align: 'start' },
  });
  expect(coursesOf(dataset)).toMatchObject({ a: { times: [0, 2.5] }, b: { times: [0] } });
  expect(dataset.panel.clock).toEqual({ name: 'age since the first visit', from: 0, to: 2.5 });
});

test('dates count in years, or over a short time in days, and new cases count alike', async () => {
  const years = await prepare(csv('id,age,y', 'a,2001-01-01,1', 'a,2004-07-02,2'), LONG);
  expect([...years.panel.times].map((time) => time.toFixed(2))).toEqual(['2001.00', '2004.50']);
  const days = await prepare(csv('id,age,y', 'a,2024-02-27,1', 'a,2024-03-03,2'), LONG);
  expect(days.panel.clock).toEqual({ name: 'Days since 2024-02-27', from: 0, to: 5 });
  const later = await prepare(csv('id,age,y', 'b,2024-03-01,1', 'b,2024-03-09,2'), LONG, days.coding);
  expect([...later.panel.times]).toEqual([3, 11]);
});

test('a wide file has its times in its names, or in further columns', async () => {
  const wide = (sequence, times?) => ({ model: 'trajectory', columns: { id: 'id', sequence, times } });
  const named = await prepare(
    csv('id,y.pre,y.2m,y.8m', 'a,5,,3', 'b,1,2,4'),
    wide(['y.pre', 'y.2m', 'y.8m']),
  );
  expect(coursesOf(named)).toMatchObject({ a: { times: [0, 8], values: [5, 3] }, b: { times: [0, 2, 8] } });
  const timed = await prepare(
    csv('id,y1,y2,age1,age2', 'a,5,6,8.5,11', 'b,1,2,7,9.25'),
    wide(['y1', 'y2'], ['age1', 'age2']),
  );
  expect(coursesOf(timed)).toMatchObject({
    a: { times: [8.5, 11], values: [5, 6] },
    b: { times: [7, 9.25] },
  });
  const bare = await prepare(csv('id,red,blue', 'a,5,6', 'b,1,2'), wide(['red', 'blue']));
  expect(notesOf(bare)).toContain('the columns count as the times 1 to 2');
});

test('several outcomes may each have gaps, and a visit without a regressor is skipped aloud', async () => {
  const analysis = { ...LONG, columns: { ...columns, outcome: ['y', 'z'] }, terms: { pooled: ['drug'] } };
  const dataset = await prepare(
    csv('id,age,y,z,drug', 'a,1,5,,no', 'a,2,,7,yes', 'a,3,1,1,', 'b,1,2,2,'),
    analysis,
  );
  expect([0, 1].map((outcome) => coursesOf(dataset, outcome).a.values)).toEqual([[5], [7]]);
  expect([...dataset.panel.regressors[0].values]).toEqual([0, 1]);
  expect(notesOf(dataset)).toContain('Skipped 2 visits without a value of "drug".');
  expect(dataset.excluded).toEqual([{ id: 'b', reason: 'It has no value of "drug".' }]);
});

test('of two words the negative is the lower, and more need an order', async () => {
  const two = await prepare(csv('id,age,y', 'a,1,marked', 'a,2,none'), LONG);
  expect(two.panel.outcomes[0]).toMatchObject({ levels: ['none', 'marked'], values: Float64Array.of(1, 0) });
  const three = csv('id,age,y', 'a,1,good', 'a,2,bad', 'a,3,fair');
  expect((await refusal(prepare(three, LONG))).message).toContain('prepare.order');
  const ordered = await prepare(three, { ...LONG, prepare: { order: ['bad', 'fair', 'good'] } });
  expect(coursesOf(ordered).a.values).toEqual([2, 0, 1]);
  const reversed = await prepare(
    csv('id,age,y', 'a,1,marked', 'a,2,none'),
    fixed(LONG, two.notes.at(-1), 'Reverse'),
  );
  expect(coursesOf(reversed).a.values).toEqual([0, 1]);
});

test('a few visits may share a time, but many mean that the roles are wrong', async () => {
  const rows = range(30).map((age) => `a,${age},${age % 7}`);
  const dataset = await prepare(csv('id,age,y', ...rows, 'a,3,3', 'a,4,9'), LONG);
  expect(dataset.panel.times).toHaveLength(31);
  expect(notesOf(dataset)).toMatch(/only repeated another[^]*Both count as visits/);
  const error = await refusal(prepare(csv('id,age,y', 'a,1,1', 'a,1,2', 'a,2,3', 'a,2,4'), LONG));
  expect(error.message).toContain('Unit "a" has two rows for age 1 (rows 2 and 3)');
});
