import Papa from 'papaparse';
import type { FileOptions } from '../../analysis/data-options';
import { InputError } from '../../analysis/errors';
import type { Contents } from '../table';
import type { Bytes, Watch } from './bytes';
import { detectDialect, splitOnBlanks, type Dialect } from './dialect';
import { decode, decoderOf, fallbackFor, markedEncoding, notValid, WrongEncoding } from './encoding';
import { GIVE_A_TABLE } from './faults';
import { TableBuilder } from './table-builder';

const LONGEST_ROW = 1 << 24;

/** Hands over the whole records of a text, and gives back the rest. */
function takeRecords(text: string, isLast: boolean, dialect: Dialect, into: TableBuilder): string {
  if (dialect.separator === ' ') {
    const lines = text.split('\n');
    const rest = isLast ? '' : lines.pop()!;
    for (const line of lines) into.add(splitOnBlanks(line));
    return rest;
  }
  const parser = new Papa.Parser({ delimiter: dialect.separator, quoteChar: dialect.quote, newline: '\n' });
  const { data, errors, meta } = parser.parse(text, 0, !isLast) as Papa.ParseResult<string[]>;
  // A quote that goes wrong inside one line does no harm; one that swallows lines does.
  const fault = errors.find(({ row = 0 }) =>
    data[row]?.some((cell) => cell.includes('\n') || cell.includes(dialect.separator)),
  );
  if (fault)
    throw new InputError(
      `Row ${into.lines + (fault.row ?? 0) + 1} has a quotation mark that is not closed. Close it, or remove it.`,
    );
  for (const record of data) into.add(record);
  return text.slice(meta.cursor);
}

async function parse(
  text: AsyncIterable<string>,
  dialect: Dialect,
  { header, captions }: FileOptions,
): Promise<TableBuilder> {
  const builder = new TableBuilder(header, captions);
  let rest = '';
  for await (const chunk of text) {
    rest = chunk.includes('\n') ? takeRecords(rest + chunk, false, dialect, builder) : rest + chunk;
    if (rest.length > LONGEST_ROW)
      throw new InputError(
        `Row ${builder.lines + 1} does not end within 16 MB. Look there for a quotation mark that is not closed.`,
      );
  }
  // DOS programs end a file with a control character.
  rest = rest.replaceAll('\x1a', '');
  if (rest !== '') takeRecords(rest, true, dialect, builder);
  return builder;
}

function refuseUnlessText(sample: string): void {
  // eslint-disable-next-line no-control-regex
  const controls = sample.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  if (controls > sample.length / 100)
    throw new InputError(`The file is not a table of text. ${GIVE_A_TABLE}`);
  if (/^\s*(<[!?a-z]|\{\s*"|\[\s*[{[])/i.test(sample) && !/^\s*<\w+>[\t,;]/.test(sample))
    throw new InputError('The file holds HTML, XML or JSON, not a table. Save the table as CSV.');
}

export async function readDelimited(
  bytes: Bytes,
  head: Uint8Array,
  options: FileOptions,
  watch: Watch,
): Promise<Contents> {
  const first = options.encoding ?? markedEncoding(head) ?? 'utf-8';
  const sample = decoderOf(first)(head).replace(/\r\n?/g, '\n');
  refuseUnlessText(sample);
  const dialect = detectDialect(sample, options.separator);
  const readAs = async (encoding: string, isLenient = false): Promise<Contents> => {
    const builder = await parse(decode(bytes(watch), encoding, isLenient), dialect, options);
    return builder.finish({ format: 'text', separator: dialect.separator, encoding });
  };
  try {
    return await readAs(first);
  } catch (error) {
    if (!(error instanceof WrongEncoding)) throw error;
  }
  if (options.encoding || first !== 'utf-8') throw notValid(first, Boolean(options.encoding));
  const { encoding, note } = fallbackFor(head);
  const table = await readAs(encoding, true);
  return { ...table, notes: [note, ...table.notes] };
}
