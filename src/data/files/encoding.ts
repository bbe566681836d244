import { InputError } from '../../analysis/errors';
import { phrase } from '../../text/phrase';
import { quote } from '../../text/wording';
import { noteOf } from '../cells/reader';
import type { Note } from '../note';
import { startsWith } from './bytes';

/** What a byte-order mark, or the zero bytes of Latin letters in UTF-16, give away. */
export function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, '\xff\xfe\0\0') || startsWith(head, '\0\0\xfe\xff'))
    throw new InputError('The file is in UTF-32, which cannot be read. Save it as UTF-8.');
  if (startsWith(head, '\xff\xfe')) return 'utf-16le';
  if (startsWith(head, '\xfe\xff')) return 'utf-16be';
  if (startsWith(head, '\xef\xbb\xbf')) return 'utf-8';
  const sample = head.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [at, byte] of sample.entries()) if (byte === 0) zeros[at % 2]++;
  if (Math.max(...zeros) < sample.length / 8 || Math.min(...zeros) > sample.length / 50) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

export function textDecoder(encoding: string, fatal = false): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    throw new InputError(`The encoding "${encoding}" is unknown. Try utf-8, utf-16le or windows-1252.`, [
      { label: 'Detect the encoding', change: { file: { encoding: undefined } } },
    ]);
  }
}

/** Decodes whole texts, with a mark in place of what is not valid. */
export function decoderOf(encoding: string): (bytes: Uint8Array) => string {
  const decoder = textDecoder(encoding);
  if (decoder.encoding === 'utf-8') return (bytes) => decoder.decode(bytes);
  // Unless it is streaming, Node 20 takes Windows-1252 for Latin-1.
  return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export class WrongEncoding extends Error {}

export function notValid(encoding: string, wasChosen: boolean): InputError {
  return new InputError(
    `The file is not valid ${encoding}. Save it again as UTF-8, or choose another file.encoding.`,
    wasChosen ? [{ label: 'Detect the encoding', change: { file: { encoding: undefined } } }] : [],
  );
}

/** A doubled conversion leaves \r\r\n, which is still one line end. */
function unifyLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  return text.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

/** Text in which every line ends in \n. Unless `isLenient`, it throws `WrongEncoding` at a byte that is not valid. */
export async function* decode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
  isLenient = false,
): AsyncGenerator<string> {
  const decoder = textDecoder(encoding, !isLenient);
  let endedInReturn = false;
  const next = (chunk?: Uint8Array): string => {
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new WrongEncoding();
    }
    if (text === '') return text;
    if (endedInReturn && text[0] === '\n') text = text.slice(1);
    endedInReturn = text.endsWith('\r');
    return unifyLineEnds(text);
  };
  for await (const chunk of chunks) yield next(chunk);
  yield next();
}

export const WESTERN = 'windows-1252';
const OTHER_CODE_PAGES = ['windows-1250', 'windows-1251', 'macintosh', 'shift_jis', 'gb18030', 'euc-kr'];

/** How to read a file that is not valid UTF-8 and does not say what it is. */
export function fallbackFor(head: Uint8Array): { encoding: string; note: Note } {
  const beyondAscii = decoderOf('utf-8')(head).match(/[\u0080-\uffff]/g) ?? [];
  const faults = beyondAscii.filter((char) => char === '\ufffd').length;
  if (beyondAscii.length > 4 * faults)
    return {
      encoding: 'utf-8',
      note: { message: 'Some bytes of the file are not valid UTF-8. Each was read as \ufffd.' },
    };
  return { encoding: WESTERN, note: noteWestern(head, 'The file is not UTF-8, and was') };
}

/** Says that some lines were read as Windows-1252, and offers the other code pages that make sense of them. */
export function noteWestern(head: Uint8Array, opening: string): Note {
  const line = head
    .subarray(
      head.lastIndexOf(
        10,
        head.findIndex((byte) => byte > 127),
      ) + 1,
    )
    .subarray(0, 2000);
  const exampleIn = (other: string): string | undefined =>
    decoderOf(other)(line)
      .split(/[\t\n\r,;|"]/)
      .find((cell) => /[\u0080-\uffff]/.test(cell))
      ?.slice(0, 24);
  const example = exampleIn(WESTERN);
  const others = new Map(OTHER_CODE_PAGES.map((other) => [exampleIn(other), other]));
  const fixes = [...others]
    .filter(([text]) => text && text !== example && !/[\ufffd\p{C}]/u.test(text))
    .map(([text, other]) => ({ label: `It is ${text}`, change: { file: { encoding: other } } }));
  // The example may be a unit's id.
  const instance = example ? phrase`, as in ${{ value: quote(example) }}` : '';
  return noteOf(
    phrase`${opening} read as Windows-1252${instance}. If that is wrong, set file.encoding.`,
    ...fixes,
  );
}
