import { bisectRight } from 'd3-array';
import { InputError } from '../../analysis/errors';
import { counted, quote, quoteAll } from '../../text/wording';
import { clean } from '../cells/text';
import { refusePast } from '../limits';
import type { Note } from '../note';
import type { Column, Contents, Source, Table } from '../table';
import { TOO_LARGE } from './bytes';
import { columnBuilders, type ColumnBuilder } from './column-builder';
import { countCaptionRows, findHeader, hasRowNames, nameColumns } from './header';
import { extent, isRule, mayBeFootnote } from './records';

const HEAD = 250;
const LONGEST_FOOTNOTE = 50;

const SEPARATOR_FIXES = Object.entries({ commas: ',', semicolons: ';', tabs: '\t', bars: '|' }).map(
  ([name, separator]) => ({ label: `Separate at ${name}`, change: { file: { separator } } }),
);

function isBlank(column: Column): boolean {
  return column.entries === 1 && column.text(0).trim() === '';
}

/** Finds the table among the records of a text file or a sheet: below a title, above a footnote, between blank rows. */
export class TableBuilder {
  /** Records seen so far. */
  lines = 0;
  private head: string[][] | null = [];
  private header: string[] = [];
  private headerLine = 0;
  private columns: ColumnBuilder[] = [];
  private rows = 0;
  private readonly notes: Note[] = [];
  /** From `rows[k]` on, a data row's line is its index plus `shifts[k]`. */
  private readonly jumps = { rows: [] as number[], shifts: [] as number[] };
  private readonly afterEmptyRow: number[] = [];
  private followsBlank = false;
  private repeatedHeaders = 0;
  private readonly short = { rows: 0, firstLine: 0 };
  /** A footnote, unless more data follows. */
  private held: { record: string[]; line: number }[] = [];

  /** `givenHeader` counts from 1, and is 0 for none. */
  constructor(
    private readonly givenHeader?: number,
    private readonly givenCaptions?: number,
  ) {}

  add(record: string[]): void {
    this.lines++;
    if (isRule(record)) record = [];
    if (!this.head) return this.addBody(record, this.lines);
    refusePast(
      'columns',
      record.length,
      'Give the panel in long layout, with a row for each unit and period.',
    );
    if (this.head.push(record) >= HEAD) this.start(this.head);
  }

  finish(source: Source): Contents {
    if (this.head) this.start(this.head);
    if (this.rows === 0)
      throw new InputError(
        this.columns.length === 0
          ? 'The file is empty: it has no rows. Choose a file that holds a table.'
          : 'The file has a header but no rows of data. Check that it was saved whole.',
      );
    const { names, repeated } = nameColumns(this.header);
    const { notes, held, rows, jumps, short } = this;
    if (repeated.length > 0)
      notes.push({
        message: `More than one column is named ${quoteAll(repeated)}; the later ones are numbered.`,
      });
    if (this.repeatedHeaders > 0)
      notes.push({ message: `Skipped ${counted(this.repeatedHeaders, 'row')} repeating the header.` });
    // Many short rows are series of unequal length; a few may have lost a cell.
    if (short.rows > 0 && short.rows < rows / 10)
      notes.push({
        message: `Found ${counted(short.rows, 'row')} with too few cells, the first in row ${short.firstLine}. The last cells were taken as empty.`,
      });
    if (held.length > 0)
      notes.push({
        message: `Skipped ${counted(held.length, 'row')} below the table, from ${quote(held[0].record[0])}.`,
      });
    return {
      rows,
      columns: this.columns
        .map((column, j) => column.finish(names[j]))
        .filter((column, j) => this.header[j].trim() !== '' || !isBlank(column)),
      source: { ...source, header: this.headerLine },
      notes,
      afterEmptyRow: this.afterEmptyRow.filter((row) => row < rows),
      lineOf: lineFinder(jumps),
    };
  }

  private start(head: string[][]): void {
    this.head = null;
    const given = this.givenHeader;
    if (given && given > head.length)
      throw new InputError(
        `The header is to be row ${given}, but the file has only ${counted(head.length, 'row')}.`,
      );
    const found = given ? { at: given - 1, isHeader: true } : findHeader(head);
    const first = found.at + (found.isHeader && given !== 0 ? 1 : 0);
    const body = head.slice(first);
    const title = head.slice(0, found.at).filter((record) => extent(record) > 0 && !/^sep=/i.test(record[0]));
    if (title.length > 0)
      this.notes.push({
        message: `Skipped ${counted(title.length, 'row')} above the table, from ${quote(title[0].find((cell) => cell.trim())!)}.`,
      });

    if (first > found.at) {
      const header = head[found.at] ?? [];
      this.header = hasRowNames(header, body) ? ['', ...header] : header;
      this.headerLine = first;
    } else {
      this.header = Array.from({ length: Math.max(0, ...body.map(extent)) }, (_, j) => `V${j + 1}`);
      if (given === undefined)
        this.notes.push({
          message: 'The first row looks like data, so the columns are named V1, V2 and so on.',
          fixes: [{ label: 'It is the header', change: { file: { header: first + 1 }, columns: undefined } }],
        });
    }
    this.columns = columnBuilders(extent(this.header) && this.header.length);
    const captions = this.headerLine > 0 ? (this.givenCaptions ?? countCaptionRows(body)) : 0;
    if (captions > 0)
      this.notes.push({
        message: `Skipped ${counted(captions, 'row')} of units or captions below the header, from row ${first + 1}.`,
        fixes: [{ label: 'Read as data', change: { file: { captions: 0 } } }],
      });
    body.forEach((record, i) => i < captions || this.addBody(record, first + i + 1));
  }

  private addBody(record: string[], line: number): void {
    const opening = record[0] ?? '';
    if (opening.trim() === '' && extent(record) === 0) {
      if (record.length > 1) this.afterEmptyRow.push(this.rows + this.held.length);
      this.followsBlank = true;
    } else if (this.repeatsHeader(record)) this.repeatedHeaders++;
    else if (
      this.held.length < LONGEST_FOOTNOTE &&
      mayBeFootnote(record, this.columns.length, this.followsBlank || this.held.length > 0)
    )
      this.held.push({ record, line });
    else {
      if (this.held.length > 0) for (const row of this.held.splice(0)) this.addRow(row.record, row.line);
      this.addRow(record, line);
      this.followsBlank = false;
    }
  }

  private repeatsHeader(record: string[]): boolean {
    const { header } = this;
    const last = header.length - 1;
    return (
      this.headerLine > 0 &&
      record[last] === header[last] &&
      header.every((name, j) => clean(name) === clean(record[j]))
    );
  }

  private addRow(record: string[], line: number): void {
    if (record.length > this.columns.length && extent(record) > this.columns.length) this.widen(record, line);
    const { columns, jumps, short } = this;
    if (record.length < columns.length && short.rows++ === 0) short.firstLine = line;
    for (let j = 0; j < columns.length; j++) columns[j].add(record[j] ?? '');
    if (jumps.shifts.at(-1) !== line - this.rows) {
      jumps.rows.push(this.rows);
      jumps.shifts.push(line - this.rows);
    }
    if (++this.rows % 1024 === 0) {
      refusePast('rows', this.rows, TOO_LARGE);
      refusePast('cells', this.rows * columns.length, TOO_LARGE);
    }
  }

  /** Without a header, a longer series may come at any time. With one, the extra cells are a fault. */
  private widen(record: string[], line: number): void {
    const width = extent(record);
    if (this.headerLine > 0)
      throw new InputError(
        `Row ${line} has ${counted(width, 'cell')}, but the header names ${this.columns.length}. ` +
          'Put quotation marks around a value that holds the separator, name every column, or set file.separator.',
        SEPARATOR_FIXES.filter(({ change }) =>
          this.header.some((name) => name.includes(change.file.separator)),
        ),
      );
    refusePast('columns', width, TOO_LARGE);
    refusePast('cells', this.rows * width, TOO_LARGE);
    for (const column of columnBuilders(width).slice(this.columns.length)) {
      for (let row = 0; row < this.rows; row++) column.add('');
      this.header.push(`V${this.columns.push(column)}`);
    }
  }
}

function lineFinder({ rows, shifts }: { rows: number[]; shifts: number[] }): Table['lineOf'] {
  return (row) => row + shifts[bisectRight(rows, row) - 1];
}
