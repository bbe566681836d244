import { describe, expect, it } from 'vitest';
import { applyLabels } from '../../../src/data/files/labelled';
import { stataFile } from '../binary-files';
import { cellsOf, fixed, notesOf, prepare, refusal, seriesOf, tableOf } from '../support';
import { labelledFile } from './samples';

const UNITS = 30;
const WAVES = 4;
const byRow = (valueAt) =>
  Array.from({ length: UNITS * WAVES }, (_, row) => valueAt(Math.floor(row / WAVES), row % WAVES));
const cycling = (codes, labels?) => ({
  values: byRow((unit, wave) => codes[(unit + wave) % codes.length]),
  labels,
});
const byUnit = (codes, labels?) => ({ values: byRow((unit) => codes[unit % codes.length]), labels });

function read(own, analysis = {}) {
  const file = labelledFile({
    id: { values: byRow((unit) => unit + 1) },
    wave: { values: byRow((_, wave) => wave + 1) },
    y: cycling([1, 2, 3]),
    ...own,
  });
  const columns = { id: 'id', time: 'wave', outcome: ['y'], ...(own.x && { covariates: ['x'] }) };
  return prepare(file, { model: 'markov', ...analysis, columns });
}

const fixOf = (dataset, label) =>
  fixed({}, { fixes: dataset.notes.flatMap(({ fixes = [] }) => fixes) }, label);
const termsOf = ({ panel }) => panel.covariates.terms.map(({ name }) => name);

describe('codes', () => {
  const y = cycling([1, 2, 3], { 1: '10', 2: '1', 3: '2+' });

  it('give the number and the order, where labels look like numbers', async () => {
    const numbers = await read({ y }, { model: 'regression' });
    expect(seriesOf(numbers)[1]).toEqual([1, 2, 3, 1]);
    expect(notesOf(numbers)).toContain('"10" is 1');
    expect((await read({ y })).panel.states).toEqual(['10', '1', '2+']);
  });

  it('are what "missing" lists', async () => {
    expect((await read({ y }, { missing: [1] })).panel.states).toEqual(['1', '2+']);
  });

  it.each([[['Nov', 'Dec', 'Jan', 'Feb']], [['12', '6', '3', '0']], [['Baseline', '2', '3', 'Exit']]])(
    'order the waves %j',
    async (names) => {
      const labels = Object.fromEntries(names.map((name, wave) => [wave + 1, name]));
      const dataset = await read({ wave: { values: byRow((_, wave) => wave + 1), labels } });
      expect(dataset.panel.periods).toEqual(names);
      expect(seriesOf(dataset)[1]).toEqual(['1', '2', '3', '1']);
    },
  );

  it('mean the same in the columns of a series that lack their labels', async () => {
    const file = labelledFile({
      y1: { values: [1, 2], labels: { 1: 'work', 2: 'school' } },
      y2: { values: [2, 1] },
    });
    const dataset = await prepare(file, { columns: { sequence: ['y1', 'y2'] } });
    expect(seriesOf(dataset)).toEqual({ 1: ['work', 'school'], 2: ['school', 'work'] });
  });
});

describe('a labelled code for missing', () => {
  it.each([
    [-1, 'proxy'],
    [99, 'moved abroad'],
    [3, "Don't know / refused"],
  ])('is pointed out: %i, %s', async (code, label) => {
    const labels = { 1: 'work', 2: 'school', [code]: label };
    const y = cycling([1, 2, code], labels);
    for (const [own, analysis] of [
      [{ y }],
      [{ y }, { model: 'regression' }],
      [{ x: byUnit([1, 2, code], labels) }],
    ]) {
      const { notes } = await read(own, analysis);
      expect(notes.map(({ message }) => message)).toEqual([
        expect.stringContaining(`${code} ("${label}") occurs`),
      ]);
    }
    const mended = await read({ y }, fixOf(await read({ y }), 'as missing'));
    expect(mended.panel.states).toEqual(['work', 'school']);
  });

  it.each([
    [[8, 10, 12, 16, 99], { 99: 'refused' }],
    [[12, 16, -1, -2], { '-1': 'proxy', '-2': 'not in wave' }],
    [[...Array(28).keys(), 28], { 28: 'refused' }],
  ])('leaves the covariate %j a number', async (codes, labels) => {
    const dataset = await read({ x: byUnit(codes, labels) });
    expect(termsOf(dataset)).toEqual(['x']);
    expect(notesOf(dataset)).toMatch(/"\) occurs .* in "x"/);
  });

  it('is not seen in the ends of a scale, or in named categories', async () => {
    const scale = await read({ x: byUnit([1, 2, 3, 4, 5], { 1: 'not at all', 5: 'fully' }) });
    expect([termsOf(scale), scale.notes]).toEqual([['x'], []]);
    const named = await read({ x: byUnit([1, 2, 3], { 1: 'north', 2: 'east' }) });
    expect([termsOf(named), named.notes]).toEqual([['x=east', 'x=3'], []]);
  });
});

it.each(['missing', 'NA'])(
  'says that it dropped a code labelled %s, and keeps it on request',
  async (label) => {
    const y = cycling([1, 2, 3], { 1: 'sound', 2: 'filled', 3: label });
    const dropped = await read({ y });
    expect(notesOf(dropped)).toContain(`The code 3 in "y" has the label "${label}"`);
    const kept = await read({ y }, fixOf(dropped, 'Keep'));
    expect([kept.panel.states, kept.notes]).toEqual([['sound', 'filled', label], []]);
  },
);

it('keeps a text whose label says missing, and shows both', () => {
  const column = { name: 'y', entries: 2, entryOfRow: Uint8Array.of(0, 1), text: (entry) => 'SM'[entry] };
  const { text } = applyLabels(column, new Map(Object.entries({ S: 'sound', M: 'missing' })));
  expect([text(0), text(1)]).toEqual(['sound', 'missing (M)']);
});

describe('encodings', () => {
  const withLabel = (hex, declared) =>
    labelledFile(
      { y: { values: [1], labels: { 1: Buffer.from(hex, 'hex') } } },
      { encoding: '', ...declared },
    );
  const reading = async (file, analysis?) => {
    const table = await tableOf(file, analysis);
    return [cellsOf(table)[1].at(-1), notesOf(table)];
  };

  it.each([
    [{ codePage: 936 }, 'becdd2b5', '就业'],
    [{ encoding: 'CP932' }, '8f418bc6', '就業'],
    [{ codePage: 28_592 }, 'b3', 'ł'],
    [{ encoding: 'windows-1252' }, '42e480', 'Bä€'],
    [{ encoding: 'UTF-8' }, 'd0b4d0b0d0', 'да'],
  ])('follow %j', async (declared, hex, text) => {
    expect(await reading(withLabel(hex, declared))).toEqual([text, '']);
  });

  it('are checked against the text', async () => {
    expect(await reading(withLabel('42c3a4', { codePage: 1252 }))).toEqual([
      'Bä',
      expect.stringContaining('is UTF-8'),
    ]);
    const file = withLabel('e4e0', { encoding: 'UTF-8' });
    const { notes } = await tableOf(file);
    expect(await reading(file, fixed({}, notes[0], 'да'))).toEqual(['да', '']);
    expect((await refusal(tableOf(file, { file: { encoding: 'utf-8' } }))).message).toContain(
      'not valid utf-8',
    );
  });

  it('are guessed with a note for old text in a Stata file', async () => {
    const recent = stataFile(118);
    recent.write('wörk\0', recent.indexOf('wörk'), 'latin1');
    for (const file of [recent, stataFile(114)])
      expect(notesOf(await tableOf(file))).toContain('Windows-1252, as in "wörk"');
  });
});
