import { describe, expect, it } from 'vitest';
import { readTable } from '../../../src/data/read';
import { cellsOf, fixed, notesOf, prepare, refusal, seriesOf, tableOf } from '../support';
import { PANEL, workbookOf, workbookParts, zipOf } from './samples';

const sheetOf = (sheet, options?) => tableOf(workbookOf([sheet], options));
const styled = (value, style = 1) => `<c s="${style}"><v>${value}</v></c>`;

async function textOf(cell, options?) {
  const table = await sheetOf(
    {
      rows: [
        ['id', 'x'],
        [1, cell],
      ],
    },
    options,
  );
  return cellsOf(table)[1][1];
}

describe('cells', () => {
  it.each([
    14,
    17,
    55,
    'yyyymm',
    'YYYY\\-MM',
    'mmm"-"yy',
    '[$-407]d. mmmm yyyy;@',
    'yyyy"年"m"月"',
    'yyyy-mm-dd hh:mm:ss.000',
  ])('are dates in the format %s', async (format) =>
    expect(await textOf(styled(43_739), { formats: [format] })).toBe('2019-10-01'),
  );

  it.each([
    2,
    'General',
    '0.00E+00',
    '0 "days"',
    '0.0 days',
    '[Red]0',
    '#,##0_);\\(#,##0\\)',
    '[$USD] 0',
    '@',
  ])('are numbers in the format %s', async (format) =>
    expect(await textOf(styled(43_739), { formats: [format] })).toBe('43739'),
  );

  it.each([
    ['1', '2019-10-01'],
    ['true', '2019-10-01'],
    ['false', '2015-09-30'],
  ])('count their days as date1904="%s" says', async (flag, date) => {
    expect(await textOf(styled(42_277), { formats: [14], properties: `date1904="${flag}"` })).toBe(date);
  });

  it.each([
    ['<c t="s"><v>0</v></c>', 'two runs'],
    ['<c t="s"><v>1</v></c>', '東京'],
    ['<c t="str"><f>A1</f><v>a &amp; &#128512; _x005F_x0041_</v></c>', 'a & 😀 _x0041_'],
    ['<c t="e"><v>#N/A</v></c>', '#N/A'],
    ['<c t="d"><v>2020-01-31T00:00:00.000Z</v></c>', '2020-01-31'],
    ['<c><v>12345678901234567891</v></c>', '12345678901234567891'],
    [styled(2_958_465), '9999-12-31'],
  ])('give the value of %s', async (cell, text) => {
    const strings = ['<r><t>two </t></r>\n<r><t>runs</t></r>', '<t>東京</t><rPh><t>トウキョウ</t></rPh>'];
    expect(await textOf(cell, { strings, formats: [14] })).toBe(text);
  });

  it('follow the last address, under any prefix', async () => {
    const rows = [
      ['id', 'x', 'y', 'z'],
      '<row r="4"><c><v>1</v></c><c r="C4"><v>2</v></c><c><v>3</v></c></row>',
    ];
    const parts = Object.entries(workbookParts([{ rows }])).map(([name, xml]) => [
      name,
      xml.replace(/<\/?/g, '$&x:'),
    ]);
    const table = await tableOf(zipOf(Object.fromEntries(parts)));
    expect(cellsOf(table)[1]).toEqual(['1', '', '2', '3']);
    expect(table.lineOf(0)).toBe(4);
  });

  it('are pointed out where they are hidden, or formulas without a result', async () => {
    const rows = [
      ['id', 'x'],
      [1, '<c><f>1+1</f><v/></c>'],
      '<row hidden="1"><c><v>2</v></c><c><v>3</v></c></row>',
    ];
    const table = await sheetOf({ rows });
    expect(table.rows).toBe(2);
    expect(notesOf(table)).toMatch(
      /hides or filters out 1 row.*\n.*1 formula without a result, the first in B2/,
    );
  });
});

it('keeps times of day in their order over midnight, in long and in wide layout', async () => {
  const clocks = [22, 23, 0, 1].map((hour) => styled(hour / 24));
  const series = { 1: [...'abbc'], 2: [...'bbca'], 3: [...'caab'] };
  const units = Object.entries(series);
  const long = [
    ['id', 'time', 'y'],
    ...units.flatMap(([id, states]) => states.map((state, t) => [id, clocks[t], state])),
  ];
  const wide = [['id', ...clocks], ...units.map((unit) => unit.flat())];
  for (const rows of [long, wide])
    expect(seriesOf(await prepare(workbookOf([{ rows }], { formats: ['h:mm'] })))).toEqual(series);
});

describe('merged cells', () => {
  it('give their value to each row and column, but not in a title or a footnote', async () => {
    const rows = [
      [null, 'A survey'],
      [null, 'id', 'y1', 'y2', 'y3'],
      [null, 1, 'a', null, 'b'],
      [null, null, 'b', 'c', null],
      [null, 'Source: simulated'],
    ];
    const table = await sheetOf({ rows, merges: ['B1:E1', 'B3:B4', 'C3:D3', 'B5:E5'] });
    expect(cellsOf(table).map(String)).toEqual(['id,y1,y2,y3', '1,a,a,b', '1,b,c,']);
    expect(notesOf(table)).toContain('2 ranges of merged cells, the first at C3:D3');
  });

  it.each([
    [
      ['id', 'w1', null, 'w2', null],
      [null, 'x', 'y', 'x', 'y'],
      ['A1:A2', 'B1:C1', 'D1:E1'],
      'id,w1 x,w1 y,w2 x,w2 y',
    ],
    [
      ['id', 'Year', null, null, null],
      [null, 2001, 2002, 2003, 2004],
      ['A1:A2', 'B1:E1'],
      'id,2001,2002,2003,2004',
    ],
    [[null, 'Year', null, null, null], ['id', 2001, 2002, 2003, 2004], ['B1:E1'], 'id,2001,2002,2003,2004'],
  ])('name the columns from two rows: %j', async (upper, lower, merges, names) => {
    const rows = [upper, lower, [1, 5, 3, 8, 1], [2, 4, 4, 2, 7]];
    expect(cellsOf(await sheetOf({ rows, merges })).map(String)).toEqual([names, '1,5,3,8,1', '2,4,4,2,7']);
  });

  it('do not make a row of data part of the header', async () => {
    const rows = [
      ['id', 'name', null, 'y'],
      [1, 'A', 'B', 5],
      [2, 'C', 'D', 6],
    ];
    expect((await sheetOf({ rows, merges: ['B1:C1'] })).rows).toBe(2);
  });
});

describe('sheets', () => {
  const small = { name: 'Small', rows: PANEL.slice(0, 3) };

  it.each(['hidden', 'veryHidden'])('that are %s are read only on request', async (state) => {
    const file = workbookOf([
      { name: 'Chart', kind: 'chartsheet' },
      { name: 'Old', state, rows: PANEL },
      small,
    ]);
    const table = await tableOf(file);
    expect(table.source).toMatchObject({ sheet: 'Small', sheets: ['Old', 'Small'] });
    expect(cellsOf(await tableOf(file, fixed({}, table.notes[0], 'Old')))).toEqual(PANEL);
  });

  it('that are all empty or hidden are refused with a way on', async () => {
    const file = workbookOf([{ name: 'Empty' }, { ...small, state: 'hidden' }]);
    expect((await tableOf(file, fixed({}, await refusal(tableOf(file)), 'Small'))).rows).toBe(2);
  });

  it('are called damaged only where they are', async () => {
    const parts = workbookParts([small]);
    const cut = { ...parts, 'xl/worksheets/0.xml': parts['xl/worksheets/0.xml'].slice(0, 300) };
    expect((await refusal(tableOf(zipOf(cut)))).message).toContain('damaged');
    const failure = new RangeError('No memory is left');
    const onProgress = () => {
      throw failure;
    };
    await expect(readTable(new Blob([long]), 'long.xlsx', {}, { onProgress })).rejects.toBe(failure);
  });
});

// More rows than a function can take as arguments.
const LONG = 150_000;
const long = workbookOf([
  { rows: [['id', 'y'], ...Array.from({ length: LONG }, (_, row) => [row >> 3, row % 7])] },
]);

describe('a long sheet', () => {
  it('opens, with progress that only rises', async () => {
    const fractions = [];
    const table = await readTable(
      new Blob([long]),
      'long.xlsx',
      {},
      { onProgress: (done) => fractions.push(done) },
    );
    expect(table.rows).toBe(LONG);
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  it('can be cancelled', async () => {
    const stop = new AbortController();
    const watch = { signal: stop.signal, onProgress: () => stop.abort('cancelled') };
    await expect(readTable(new Blob([long]), 'long.xlsx', {}, watch)).rejects.toBe('cancelled');
  });
});
