import { didYouMean, InputError, type Fix } from '../../analysis/errors';
import { mergeAnalysis } from '../../analysis/merge';
import type { Analysis } from '../../analysis/schema';
import { worded, type Phrase } from '../../text/phrase';
import { quote, quoteAll } from '../../text/wording';
import type { Note } from '../note';
import type { Column, Table } from '../table';
import { chooseDecimalMark } from './decimal-mark';
import { learnFacts, type Facts } from './facts';
import { missingCodes } from './missing';
import { parseNumber } from './numbers';
import { clean } from './text';

/** Kept between preparations, so that changing one option does not read every cell again. */
const learnt = new WeakMap<Column, { key: string; facts: Facts }>();

export function noteOf(phrase: Phrase, ...fixes: Fix[]): Note {
  const message = worded(phrase);
  return { message, ...(phrase !== message && { phrase }), ...(fixes.length > 0 && { fixes }) };
}

/** Reads the cells of a table as one analysis means them, and gathers what the user should know about it. */
export class Reader {
  readonly notes: Note[] = [];
  /** What reading chose where the analysis was silent. The result's analysis repeats it. */
  settled: Analysis = {};
  private readonly byName: Map<string, Column>;

  constructor(
    readonly table: Table,
    public analysis: Analysis,
  ) {
    this.byName = new Map(table.columns.map((column) => [column.name, column]));
  }

  note(phrase: Phrase, ...fixes: Fix[]): void {
    this.add(noteOf(phrase, ...fixes));
  }

  add(...notes: Note[]): void {
    for (const note of notes)
      if (!this.notes.some(({ message }) => message === note.message)) this.notes.push(note);
  }

  /** Reads on as if the user had made this choice. */
  settle(choice: Analysis): void {
    this.analysis = mergeAnalysis(this.analysis, choice);
    this.settled = mergeAnalysis(this.settled, choice);
  }

  /** By its name, or else by the only name that differs from it in case or blanks. */
  find(name: string): Column | undefined {
    const exact = this.byName.get(name);
    if (exact) return exact;
    const loose = clean(name).toLowerCase();
    const alike = this.table.columns.filter((column) => column.name.toLowerCase() === loose);
    return alike.length === 1 ? alike[0] : undefined;
  }

  column(name: string): Column {
    const column = this.find(name);
    if (column) return column;
    const names = [...this.byName.keys()];
    throw new InputError(
      `The file has no column ${quote(name)}.${didYouMean(name, names) || ` Its columns are ${quoteAll(names, 12)}.`}`,
    );
  }

  facts(column: Column): Facts {
    const { file, notMissing = [] } = this.analysis;
    const rule = {
      codes: missingCodes(this.analysis, column.name),
      exceptions: notMissing,
      flags: file?.flags,
    };
    const key = JSON.stringify([rule, file?.decimal]);
    if (learnt.get(column)?.key !== key) {
      const choice = file?.decimal ? { mark: file.decimal } : chooseDecimalMark(column, this.table);
      learnt.set(column, { key, facts: learnFacts(column, choice, rule) });
    }
    return learnt.get(column)!.facts;
  }

  /** The number of each entry, NaN where missing. Refuses a word, and a number that reads in two ways. */
  numbers(column: Column): Float64Array {
    const facts = this.facts(column);
    if (facts.words > 0) this.refuseWords(column, facts);
    if (facts.doubt) this.raiseDoubt(column, facts, facts.doubt);
    return facts.numbers;
  }

  /** `Row 12 of "wage"`, for the first row that holds an entry. */
  place(column: Column, entry: number): string {
    if (this.byName.get(column.name) !== column) return `A string in ${quote(column.name)}`;
    return `Row ${this.table.lineOf(column.entryOfRow.indexOf(entry))} of ${quote(column.name)}`;
  }

  /** The change that makes a value missing, in the given columns or everywhere. */
  missingFix(code: string, columns?: Column[]): Fix {
    const item = columns ? { code, columns: columns.map(({ name }) => name) } : code;
    return {
      label: `Treat ${code} as missing`,
      change: { missing: [...(this.analysis.missing ?? []), item] },
    };
  }

  private refuseWords(column: Column, { numbers, missing, kind }: Facts): void {
    const entry = numbers.findIndex((value, at) => Number.isNaN(value) && !missing[at]);
    if (entry < 0) return;
    const text = clean(column.text(entry));
    const fault = `${this.place(column, entry)} holds ${quote(text)}, which is not a number.`;
    if (kind === 'text') throw new InputError(`${fault} Choose a column of numbers, or a model for states.`);
    throw new InputError(`${fault} Correct it, or list it under "missing".`, [this.missingFix(text)]);
  }

  private raiseDoubt(column: Column, { mark }: Facts, { text, isLikely }: NonNullable<Facts['doubt']>): void {
    const other = mark === '.' ? ',' : '.';
    const [fix, otherFix] = ([mark, other] as const).map((decimal) => ({
      label: `It is ${parseNumber(text, decimal)}`,
      change: { file: { decimal } },
    }));
    const doubt = `${quote(text)} in ${quote(column.name)} could be ${parseNumber(text, mark)} or ${parseNumber(text, other)}.`;
    if (!isLikely) throw new InputError(`${doubt} Set file.decimal to "." or ",".`, [fix, otherFix]);
    if (!this.notes.some(({ fixes }) => fixes?.[0].change.file?.decimal))
      this.note(`${doubt} It was read as the first; file.decimal changes that.`, otherFix);
  }
}
