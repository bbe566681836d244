import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/data/limits';
import { readTable } from '../../src/data/read';
import { cellText } from '../../src/data/table';
import { cellsOf, fixed, notesOf, refusal, tableOf } from './support';

const CELLS = [
  ['id', 'year', 'state'],
  ['1', '2001', 'café'],
  ['1', '2002', 'work'],
  ['2', '2001', 'work'],
  ['2', '2002', 'café'],
  ['3', '2001', 'work'],
];
const text = (separator = ',', end = '\n') => CELLS.map((row) => row.join(separator)).join(end) + end;
const [header, ...rows] = text().trim().split('\n');
const body = rows.join('\n');

describe('one table, however it is written', () => {
  it.each([
    ['tabs', text('\t')],
    ['semicolons and CRLF', text(';', '\r\n')],
    ['bars and CR', text('|', '\r')],
    ['runs of blanks', text('   ')],
    ["Excel's sep line", `sep=;\n${text(';')}`],
    ['double quotes', text().replace(/[^,\n]+/g, '"$&"')],
    ['single quotes', text().replace(/[^,\n]+/g, "'$&'")],
    ['a byte-order mark', `\ufeff${text()}`],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text('\t')}`, 'utf16le')],
    ['UTF-16 big-endian without one', Buffer.from(text(), 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text(), 'latin1')],
    ['gzip', gzipSync(text())],
    ['gzip in two members', Buffer.concat([gzipSync(`${header}\n`), gzipSync(body)])],
    ['a title', `Labour survey\n\n${text()}`],
    ['a title with a comma', `Labour survey, 2024\n${text()}`],
    ['a title with two commas, set apart', `Labour survey, Wales, 2024\n\n${text()}`],
    ['a padded title', `Labour survey,,\nExported:,2024-01-01,\n,,\n${text()}`],
    ['comments', `# made by a script, today\n# second line\n${text()}`],
    ['blank rows', `\n${header}\n\n${rows.join('\n\n')}\n,,\n,,\n`],
    ['a footnote', `${text()}\nSource: a survey, 2024\nAll figures are provisional\n`],
    ['a total', `${text()}Total,,5\n`],
    ['a repeated header', `${header}\n${rows[0]}\n${header}\n${rows.slice(1).join('\n')}`],
    ['a row of units', `${header}\n,(calendar year),\n${body}`],
    ['trailing separators', text().replaceAll('\n', ',\n')],
    ['a fence', `\`\`\`csv\n${text()}\`\`\``],
    ['Markdown', [header, '---,---,---', ...rows].map((row) => `|${row.replaceAll(',', '|')}|`).join('\n')],
  ])('%s', async (_, content) => expect(cellsOf(await tableOf(content))).toEqual(CELLS));
});

describe('headers', () => {
  it("names R's column of row names, with or without a place in the header", async () => {
    for (const content of ['"","a","b"\n"r1",1,2\n"r2",3,4', '"a" "b"\n"r1" 1 2\n"r2" 3 4'])
      expect(cellsOf(await tableOf(content))).toEqual([
        ['(row names)', 'a', 'b'],
        ['r1', '1', '2'],
        ['r2', '3', '4'],
      ]);
  });

  it('numbers repeated names, and says so', async () => {
    const table = await tableOf('id,x,x,x (2)\n1,2,3,4');
    expect(cellsOf(table)[0]).toEqual(['id', 'x', 'x (2)', 'x (2) (2)']);
    expect(notesOf(table)).toContain('More than one column is named "x"');
  });

  it('keeps the first row of a file without a header, unless told otherwise', async () => {
    const table = await tableOf(body);
    expect(cellsOf(table)).toEqual([['V1', 'V2', 'V3'], ...CELLS.slice(1)]);
    expect((await tableOf(body, fixed({}, table.notes[0], 'header'))).rows).toBe(4);
  });

  it('takes years above numbers for a header', async () => {
    expect(cellsOf(await tableOf('2001,2002,2004\n1.5,2,3\n4,5,6'))[0]).toEqual(['2001', '2002', '2004']);
  });

  it('lets series without a header grow longer at any row', async () => {
    const table = await tableOf(`${'a,b\n'.repeat(300)}b,a,b`);
    expect([cellsOf(table)[1], cellsOf(table)[301]]).toEqual([
      ['a', 'b', ''],
      ['b', 'a', 'b'],
    ]);
  });
});

describe('cells', () => {
  it('keeps them as typed', async () => {
    const table = await tableOf('id,note\n007," a, ""b""\nc "\n=1+1,__proto__');
    expect(cellsOf(table).slice(1)).toEqual([
      ['007', ' a, "b"\nc '],
      ['=1+1', '__proto__'],
    ]);
  });

  it('keeps a last unit that has an id and nothing else', async () => {
    expect((await tableOf('id,t1,t2\nUnited States,a,b\nNew Zealand,,\nPeru,b,a\nChad,,')).rows).toBe(4);
  });

  it('points out a row that is short of a cell among full ones', async () => {
    expect(notesOf(await tableOf(`${text()}${body}\n${body}\n4,2001`))).toContain(
      'too few cells, the first in row 17',
    );
  });

  it('reads across chunks, with more different values than it looks up', async () => {
    const size = 70_000;
    const lines = Array.from({ length: size }, (_, i) => `${i},"é\r\n${i % 7}"`);
    const fractions = [];
    const table = await readTable(
      new Blob([['id,text', ...lines].join('\r\n')]),
      'big.csv',
      {},
      { onProgress: (fraction) => fractions.push(fraction) },
    );
    const [ids, texts] = table.columns;
    expect(table.rows).toBe(size);
    expect(
      lines.findIndex((_, i) => cellText(ids, i) !== String(i) || cellText(texts, i) !== `é\n${i % 7}`),
    ).toBe(-1);
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions.at(-1)).toBe(1);
  });

  it('gives the numbers that a spreadsheet shows beside the rows', async () => {
    const table = await tableOf('Title\n\nid,x\n1,2\n\n3,4\n5,6');
    expect([0, 1, 2].map(table.lineOf)).toEqual([4, 6, 7]);
  });
});

describe('encodings', () => {
  it('offers other code pages by what a cell would say', async () => {
    const content = Buffer.concat([Buffer.from('id,state\n1,'), Buffer.from([0xe4, 0xee, 0xec])]);
    const analysis = fixed({}, (await tableOf(content)).notes[0], 'дом');
    expect(cellsOf(await tableOf(content, analysis))[1]).toEqual(['1', 'дом']);
  });

  it('keeps UTF-8 in spite of one stray byte', async () => {
    const table = await tableOf(
      Buffer.concat([Buffer.from(`id,state\n${'1,éèü\n'.repeat(3)}2,x`), Buffer.from([0xff])]),
    );
    expect(cellsOf(table)[1][1]).toBe('éèü');
    expect(notesOf(table)).toContain('not valid UTF-8');
  });
});

describe('refusals', () => {
  it.each([
    ['', 'empty'],
    ['\n \n', 'empty'],
    ['id,year,state\n', 'no rows'],
    [Buffer.from('89504e470d0a1a0a', 'hex'), 'picture'],
    ['%PDF-1.7', 'PDF'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), '.xlsx'],
    [Buffer.from([1, 2, 3, 0, 0, 4, 5, 6, 7]), 'not a table'],
    ['{"a": 1}', 'JSON'],
    [`${text()}4,2001,a,b\n`, 'Row 7 has 4 cells'],
    [`${header}\n1,2001,"work\n${body}`, 'Row 2 has a quotation mark'],
    [gzipSync(text().repeat(50)).subarray(0, 40), 'cut short'],
    [`${'a,'.repeat(LIMITS.columns)}a\n1`, 'more than 20,000 columns'],
  ])('%#: $1', async (content, cause) => expect((await refusal(tableOf(content))).message).toContain(cause));

  it('refuses a file past the limit without reading it', async () => {
    expect((await refusal(readTable({ size: LIMITS.bytes + 1 }, 'huge.csv'))).message).toContain(
      '1,000,000,000 bytes',
    );
  });

  it('counts the size after unpacking', async ({ onTestFinished }) => {
    const { bytes } = LIMITS;
    onTestFinished(() => void (LIMITS.bytes = bytes));
    LIMITS.bytes = 10_000;
    expect((await refusal(tableOf(gzipSync(text().repeat(1000))))).message).toContain('10,000 bytes');
  });

  it('stops when it is cancelled', async () => {
    const control = new AbortController();
    const watch = { signal: control.signal, onProgress: () => control.abort(new Error('cancelled')) };
    await expect(
      readTable(new Blob([header, '\n1,2,3'.repeat(100_000)]), 'big.csv', {}, watch),
    ).rejects.toThrow('cancelled');
  });
});
