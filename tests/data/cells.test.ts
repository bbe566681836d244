import { describe, expect, it } from 'vitest';
import { parseNumber } from '../../src/data/cells/numbers';
import { fixed, longCsv, notesOf, prepare, refusal, seriesOf } from './support';

const SERIES = { model: 'regression' };
const amounts = (cells, separator) =>
  [
    'id,time,y'.replaceAll(',', separator),
    ...cells.map((cell, t) => [1, t, `"${cell}"`].join(separator)),
  ].join('\n');

describe('numbers', () => {
  it.each([
    ['1,234,567.5', '.', 1234567.5],
    ['1.234.567,5', ',', 1234567.5],
    ['1 234,5', ',', 1234.5],
    ["1'234.5", '.', 1234.5],
    ['12,34,567', '.', 1234567],
    ['−3.5', '.', -3.5],
    ['(3.5)', '.', -3.5],
    ['3,5-', ',', -3.5],
    ['-$1,200', '.', -1200],
    ['12,50 €', ',', 12.5],
    ['2.5%', '.', 0.025],
    ['1,5E-3', ',', 0.0015],
    ['+.5', '.', 0.5],
    ['1,23', '.', NaN],
    ['1-2', '.', NaN],
    ['0x10', '.', NaN],
    ['1e999', '.', NaN],
    ['.', '.', NaN],
  ])('%s with %s is %d', (text, mark, value) => expect(parseNumber(text, mark)).toBe(value));

  it('settles the decimal mark from any row, however late', async () => {
    const cells = [...Array(400).fill('1.234'), '2.500,5'];
    expect(seriesOf(await prepare(amounts(cells, '\t'), SERIES))[1].slice(-2)).toEqual([1234, 2500.5]);
  });

  it('asks where nothing settles it', async () => {
    const content = amounts(['1.234', '2.500'], ';');
    const error = await refusal(prepare(content, SERIES));
    expect(error.message).toContain('"1.234" in "y" could be 1.234 or 1234');
    expect(seriesOf(await prepare(content, fixed(SERIES, error, '1234')))[1]).toEqual([1234, 2500]);
  });

  it('says so where only the separator suggests it', async () => {
    const dataset = await prepare(amounts(['1,234', '2,500'], ','), SERIES);
    expect(seriesOf(dataset)[1]).toEqual([1234, 2500]);
    expect(notesOf(dataset)).toContain('could be 1234 or 1.234');
  });

  it('names the row of a word among numbers', async () => {
    const content = longCsv({ 1: [...Array.from({ length: 30 }, (_, t) => t + 0.5), '<5'], 2: [1.25, 2.25] });
    const error = await refusal(prepare(content));
    expect(error.message).toContain('Row 32 of "y" holds "<5"');
    expect(seriesOf(await prepare(content, fixed({}, error, '<5')))[1]).toHaveLength(30);
  });
});

describe('missing values', () => {
  it.each([
    '',
    ' ',
    'NA',
    'n/a',
    '#N/A',
    'NaN',
    'NULL',
    '.',
    '.a',
    '..',
    '-',
    '?',
    '*',
    '#DIV/0!',
    'Missing',
  ])('"%s" is a gap', async (gap) => {
    const dataset = await prepare(longCsv({ 1: ['a', gap, 'b', 'a'], 2: ['b', 'b', gap, gap] }));
    expect(seriesOf(dataset)).toEqual({ 1: ['a', null, 'b', 'a'], 2: ['b', 'b'] });
  });

  it('lets NA be a state, or the id of Namibia', async () => {
    const content = longCsv({ NA: ['EU', 'NA'], ZA: ['NA', 'NA'] });
    expect(seriesOf(await prepare(content, { notMissing: ['NA'] }))).toEqual({
      NA: ['EU', 'NA'],
      ZA: ['NA', 'NA'],
    });
  });

  it.each([-99, -9, -1, 999, 9999, -999.9, 99998])(
    'points out %d among incomes, and one click makes it missing',
    async (code) => {
      const content = longCsv({
        1: [800.5, code, 1500.25, code, 2100],
        2: [code, 640.75, 1200, 2900.5, 1850],
      });
      const [note] = (await prepare(content)).notes;
      expect(note.message).toContain(`${code} occurs 3 times in "y"`);
      expect(seriesOf(await prepare(content, fixed({}, note, 'missing')))[2]).toEqual([
        640.75, 1200, 2900.5, 1850,
      ]);
    },
  );

  it('points out codes among states, but not the ends of a scale', async () => {
    const notesFor = async (values) => notesOf(await prepare(longCsv({ 1: values, 2: values })));
    expect(await notesFor([1, 2, 3, 9])).toContain('9 occurs');
    expect(await notesFor(['work', 'refused', '-9'])).toMatch(/"-9".*\n"refused"/);
    expect(await notesFor([-2, -1, 0, 1, 2])).toBe('');
    expect(await notesFor([1, 3, 5, 7, 8, 9])).toBe('');
  });
});

describe('states and ids', () => {
  it('reads stray capitals and blanks as the commonest spelling', async () => {
    const content = longCsv({
      1: ['Work', ' work', 'WORK\u00a0', 'Work'],
      2: ['at  home', 'Work', 'Work', 'at home'],
    });
    const dataset = await prepare(content);
    expect(dataset.panel.states).toEqual(['at home', 'Work']);
    expect((await prepare(content, fixed({}, dataset.notes[0], 'apart'))).panel.states).toHaveLength(4);
  });

  it('orders numeric states by value', async () => {
    const { panel } = await prepare(longCsv({ 1: ['10', '2.0', '1'], 2: ['2', '10', '01'] }));
    expect(panel).toMatchObject({ states: ['1', '2', '10'], ordered: true });
  });

  it('offers to merge a state that looks like a slip', async () => {
    const content = longCsv({
      1: [...Array(25).fill('training'), 'trainng'],
      2: ['school', 'school', 'school.'],
    });
    const { notes } = await prepare(content);
    expect(notes.map(({ fixes }) => fixes[0].change.prepare.rename[0])).toEqual([
      { from: 'school.', to: 'school' },
      { from: 'trainng', to: 'training' },
    ]);
  });

  it('reports an id as typed, but matches it without its blanks', async () => {
    const { ids } = await prepare(
      'id,time,y\n"Peru ",1,a\n"Peru ",2,b\n Chad,1,a\nChad,2,a\nMali,1,b\nMali,2,a',
    );
    expect(ids).toEqual(['Peru ', 'Chad', 'Mali']);
    expect((await prepare('t1, t2, id\na, b, 1\nb, b, 2')).ids).toEqual(['1', '2']);
  });

  it('keeps ids as text', async () => {
    const content = `${longCsv({ '007': 'ab', '7.0': 'ab', abc: 'ba' })}\n7,1,a\n7,2,a\nABC,3,a\n,1,b`;
    const dataset = await prepare(content);
    expect(dataset.ids).toEqual(['007', '7.0', 'abc', '7']);
    expect(dataset.excluded.map(({ id }) => id)).toEqual(['ABC', '(row 11)']);
    expect(seriesOf(await prepare(content, fixed({}, dataset.notes[0], 'one unit'))).abc).toEqual([
      'b',
      'a',
      'a',
    ]);
  });
});
