import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import { cellsOf, fixed, notesOf, prepare, refusal, seriesOf, tableOf } from '../support';
import { PANEL, PANEL_CSV, parquetPanel, sample, workbookOf, zipOf } from './samples';

const cellsIn = async (content, analysis?) => cellsOf(await tableOf(content, analysis));
const messageFor = async (content, analysis?) => (await refusal(tableOf(content, analysis))).message;

describe('R', () => {
  it.each(['plain', 'gzip', 'bzip2', 'xz', 'zstd', 'version-2', 'ascii', 'native'])(
    'reads %s.rds',
    async (name) => {
      expect(await cellsIn(sample(`${name}.rds`))).toEqual(PANEL);
    },
  );

  it('reads each kind of column as R prints it', async () => {
    const table = await tableOf(sample('kinds.rds'));
    const [names, ...rows] = cellsOf(table);
    expect(Object.fromEntries(names.map((name, j) => [name, rows.map((row) => row[j])]))).toEqual({
      '(row names)': ['a', 'b', 'c'],
      sequence: ['1', '2', '3'],
      deferred: ['1e+05', '123456', '0.5'],
      sorted: ['1.5', '2.5', '3.5'],
      flag: ['TRUE', '', 'FALSE'],
      latin: ['Bäck', 'Bäck', 'Bäck'],
      zoned: ['2020-01-01', '2020-07-01', '2020-07-01 10:30:00'],
      long: ['9007199254740993', '', '-1'],
      unzoned: ['2020-01-01', '2020-07-01', ''],
      answer: ['yes', 'no', ''],
      'scores.x': ['1', '2', '3'],
      'scores.y': ['4', '5', '6'],
    });
    expect(notesOf(table)).toMatch(
      /"unzoned" look like midnight.*\n.*1 value in "answer".*\nLeft out "listed"/,
    );
  });

  it('orders states and periods by the levels of a factor', async () => {
    const columns = { id: 'id', time: 'month', outcome: ['level'] };
    const dataset = await prepare(sample('factors.rds'), { columns });
    expect(dataset.panel).toMatchObject({
      states: ['low', 'mid', 'high'],
      periods: ['November', 'December', 'January'],
    });
    expect(seriesOf(dataset)).toEqual({ 10: ['low', 'low', 'high'], 20: ['low', 'mid', 'mid'] });
  });

  it('never takes the number of a level for a value', async () => {
    const columns = { id: 'id', time: 'year', outcome: ['level'] };
    const dataset = await prepare(sample('factors.rds'), { columns, missing: [1] });
    expect(seriesOf(dataset)[10]).toEqual(['low', 'low', null, 'high']);
  });

  it('steps over the code in a workspace, and offers its other data frames', async () => {
    const table = await tableOf(sample('workspace.RData'));
    expect(cellsOf(table)).toEqual(PANEL);
    const other = fixed({}, table.notes[0], 'codes');
    expect(await cellsIn(sample('workspace.RData'), other)).toEqual([['code'], ['1'], ['2']]);
    expect(await messageFor(sample('no-table.RData'))).toContain('no data frame, only "compiled"');
  });

  it('reads a matrix', async () => {
    expect(await cellsIn(sample('matrix.rds'))).toEqual([['2001', '2002', '2003'], [...'aaa'], [...'bbb']]);
  });

  it('refuses nesting that would exhaust the stack', async () => {
    const list = Buffer.from([0, 0, 0, 19, 0, 0, 0, 1]);
    const header = Buffer.from('X\n\0\0\0\x02\0\0\0\0\0\0\0\0', 'latin1');
    expect(await messageFor(Buffer.concat([header, ...Array(20_000).fill(list)]))).toContain('too deeply');
  });
});

describe('SAS transport', () => {
  it('reads versions 5 and 8', async () => {
    expect(await cellsIn(sample('version-5.xpt'))).toEqual(PANEL);
    expect(await cellsIn(sample('version-8.xpt'))).toEqual(
      PANEL.with(0, PANEL[0].with(3, 'wage_before_taxes')),
    );
  });

  it('takes no row from the padding, and chooses among the data sets of a library', async () => {
    const library = Buffer.concat([sample('narrow.xpt'), sample('version-5.xpt').subarray(240)]);
    const table = await tableOf(library);
    expect(cellsOf(table)).toEqual(PANEL);
    expect(await cellsIn(library, fixed({}, table.notes[0], 'NARROW'))).toEqual([['x'], ['1'], [''], ['3']]);
  });

  it.each([1, 80])('refuses a file that lacks its last %i bytes', async (lost) => {
    expect(await messageFor(sample('version-5.xpt').subarray(0, -lost))).toContain('cut short');
  });
});

describe('Parquet', () => {
  it.each([
    {},
    { codec: 'UNCOMPRESSED' },
    { codec: 'GZIP', compressors: { GZIP: (bytes) => gzipSync(bytes) } },
  ])('reads row groups with %j', async (options) => {
    expect(await cellsIn(parquetPanel(options))).toEqual(PANEL);
  });

  it('keeps long ids and decimals exact, and names the columns that it leaves out', async () => {
    const schema = [
      { name: 'root', num_children: 4 },
      { name: 'id', type: 'INT64', repetition_type: 'REQUIRED' },
      {
        name: 'price',
        type: 'INT32',
        repetition_type: 'REQUIRED',
        logical_type: { type: 'DECIMAL', precision: 5, scale: 2 },
      },
      { name: 'day', type: 'INT32', repetition_type: 'REQUIRED', logical_type: { type: 'DATE' } },
      { name: 'place', repetition_type: 'REQUIRED', num_children: 1 },
      { name: 'x', type: 'INT32', repetition_type: 'REQUIRED' },
    ];
    const values = { id: 9_007_199_254_740_993n, price: 1234, day: 18_262, place: { x: 1 } };
    const columnData = Object.entries(values).map(([name, value]) => ({ name, data: [value] }));
    const table = await tableOf(parquetWriteBuffer({ columnData, schema }));
    expect(cellsOf(table)[1]).toEqual(['9007199254740993', '12.34', '2020-01-01']);
    expect(notesOf(table)).toContain('Left out "place"');
  });

  it('reads long runs over several pages, and refuses a run longer than its page', async () => {
    const data = Array.from({ length: 5000 }, (_, row) => (row < 3000 ? null : 'abc'[row % 3]));
    const write = (options) =>
      Buffer.from(
        parquetWriteBuffer({ columnData: [{ name: 'y', data }], codec: 'UNCOMPRESSED', ...options }),
      );
    expect((await cellsIn(write({ pageSize: 100 }))).flat()).toEqual([
      'y',
      ...data.map((cell) => cell ?? ''),
    ]);
    const file = write({ rowGroupSize: data.length });
    // The run of 3,000 missing values becomes one of a thousand million.
    file.set([0xfe, 0xff, 0xff, 0xff, 0x07], file.indexOf(Buffer.of(0xf0, 0x2e, 0)));
    expect(await messageFor(file)).toContain('damaged');
  });

  it('refuses a file that is cut short', async () => {
    expect(await messageFor(parquetPanel().subarray(0, -1))).toContain('cut short');
  });
});

describe('gzip', () => {
  const half = PANEL_CSV.indexOf('\n8,');
  const members = [PANEL_CSV.slice(0, half), PANEL_CSV.slice(half)].map((text) => gzipSync(text));
  const joined = Buffer.concat(members);

  it('reads several members, and passes over a line end that was added', async () => {
    expect(await cellsIn(joined)).toEqual(PANEL);
    expect(await cellsIn(Buffer.concat([gzipSync(PANEL_CSV), Buffer.from('\r\n')]))).toEqual(PANEL);
  });

  it('refuses a file that is cut anywhere within a member', async () => {
    for (let size = 2; size < joined.length; size++)
      if (size !== members[0].length)
        expect(await messageFor(joined.subarray(0, size))).toContain('cut short');
  });

  it.each([members[0].length - 8, joined.length - 8, joined.length - 4])(
    'checks the trailer at %i',
    async (at) => {
      expect(await messageFor(joined.map((byte, i) => (i === at ? byte ^ 1 : byte)))).toContain('damaged');
    },
  );

  it('blames the damage, not the row that it spoilt', async () => {
    const stored = gzipSync(`id,y\n${'1,aaa\n'.repeat(100_000)}`, { level: 0 });
    stored[stored.indexOf('aaa', 5000) + 1] = ','.charCodeAt(0);
    expect(await messageFor(stored)).toContain('gzip file is damaged');
  });
});

describe('zip', () => {
  it.each([
    ['panel.csv', PANEL_CSV],
    ['panel', PANEL_CSV],
    ['data/panel.rds', sample('xz.rds')],
    ['panel.xlsx', workbookOf([{ rows: PANEL }])],
  ])('reads %s', async (name, content) => {
    expect(
      await cellsIn(zipOf({ [name]: content, '__MACOSX/._panel.csv': '\0', '.DS_Store': '\0' })),
    ).toEqual(PANEL);
  });

  it('passes over what describes the table, and says so', async () => {
    const table = await tableOf(zipOf({ 'README.txt': 'a', 'codebook.csv': 'a,b', 'panel.txt': PANEL_CSV }));
    expect(cellsOf(table)).toEqual(PANEL);
    expect(notesOf(table)).toContain('also holds "README.txt" and "codebook.csv"');
  });

  it('asks which of several tables is meant', async () => {
    const archive = zipOf({ 'a.csv': 'x,y\n1,2', 'b.csv': PANEL_CSV });
    expect(await cellsIn(archive, fixed({}, await refusal(tableOf(archive)), 'b.csv'))).toEqual(PANEL);
  });

  it('refuses an archive without a table, one within many others, and one that fails its checksum', async () => {
    expect(await messageFor(zipOf({ 'a.pdf': '', 'b.png': '' }))).toContain('holds no table');
    const nested = [1, 2, 3, 4].reduce((content) => zipOf({ 'inner.zip': content }), PANEL_CSV);
    expect(await messageFor(nested)).toContain('many times over');
    const stored = Buffer.from(zipOf({ 'a.csv': PANEL_CSV }, { level: 0 }));
    stored.write('3', stored.indexOf('2500'));
    expect(await messageFor(stored)).toContain('damaged');
  });
});

it.each(['bzip2', 'xz', 'zstd'])('refuses %s that is cut short', async (kind) => {
  const file = sample(`${kind}.rds`);
  for (const size of [20, file.length >> 1, file.length - 1])
    expect(await messageFor(file.subarray(0, size))).toContain(`${kind} file is damaged or cut short`);
});

it.each(['bzip2', 'xz', 'zstd'])('reads on after the first stream of %s', async (kind) => {
  const file = sample(`${kind}.rds`);
  expect(await messageFor(Buffer.concat([file, file.subarray(0, 40)]))).toContain('cut short');
});
