import type { FileOptions } from '../../analysis/data-options';
import type { Contents } from '../table';
import { decoderOf, noteWestern, notValid, textDecoder, WESTERN, WrongEncoding } from './encoding';

export type Decode = (bytes: Uint8Array) => string;

/** The code pages of Windows whose number is not part of their name. */
const CODE_PAGES: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gb18030',
  949: 'euc-kr',
  950: 'big5',
  10000: 'macintosh',
  20866: 'koi8-r',
  20932: 'euc-jp',
  20936: 'gb18030',
  21866: 'koi8-u',
  51932: 'euc-jp',
  51949: 'euc-kr',
  54936: 'gb18030',
  65001: 'utf-8',
};
const BEFORE_ISO_8859_1 = 28_590;

function codePageNamed(page: number): string {
  if (page > BEFORE_ISO_8859_1 && page <= BEFORE_ISO_8859_1 + 16)
    return `iso-8859-${page - BEFORE_ISO_8859_1}`;
  return CODE_PAGES[page] ?? `windows-${page}`;
}

/** The standard name of an encoding that a file declares, such as `CP936`. Nothing where that is unknown, or ASCII. */
export function encodingNamed(name: string): string | undefined {
  if (/ascii|ansi_x3|utf.?16/i.test(name)) return undefined;
  const page = /^(?:cp|windows-?|ms)(\d+)j?$/i.exec(name)?.[1];
  try {
    return new TextDecoder(page ? codePageNamed(Number(page)) : name).encoding;
  } catch {
    return undefined;
  }
}

function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > 127) return false;
  return true;
}

/** Gives null for a text that is not valid. */
function checkingDecoder(encoding: string): (bytes: Uint8Array) => string | null {
  const plain = new TextDecoder();
  let decoder = textDecoder(encoding, true);
  return (bytes) => {
    if (isAscii(bytes)) return plain.decode(bytes);
    let text = '';
    try {
      text = decoder.decode(bytes, { stream: true });
      return text + decoder.decode();
    } catch {
      decoder = textDecoder(encoding, true);
      // A field of fixed width may end within the last of its characters.
      return /[\u0080-\uffff]/.test(text) ? text : null;
    }
  };
}

type Read = (decode: Decode) => Promise<Contents>;

async function readStrictly(
  encoding: string,
  read: Read,
): Promise<{ table: Contents; isAllAscii: boolean } | undefined> {
  const check = checkingDecoder(encoding);
  let isAllAscii = true;
  try {
    const table = await read((bytes) => {
      const text = check(bytes);
      if (text === null) throw new WrongEncoding();
      isAllAscii &&= isAscii(bytes);
      return text;
    });
    return { table: { ...table, source: { ...table.source, encoding } }, isAllAscii };
  } catch (error) {
    if (error instanceof WrongEncoding) return undefined;
    throw error;
  }
}

/** Files that were appended to each other can mix UTF-8 with an older encoding. */
async function readMixed(declared: string | undefined, read: Read): Promise<Contents> {
  const asUtf8 = checkingDecoder('utf-8');
  const asWestern = decoderOf(WESTERN);
  let example: Uint8Array = new Uint8Array();
  const table = await read((bytes) => {
    const text = asUtf8(bytes);
    if (text !== null) return text;
    if (example.length === 0) example = bytes.slice();
    return asWestern(bytes);
  });
  const note = noteWestern(
    example,
    `Some text in the file is not ${declared?.toUpperCase() ?? 'UTF-8'}, and was`,
  );
  return { ...table, source: { ...table.source, encoding: WESTERN }, notes: [note, ...table.notes] };
}

/** Reads a binary file in the encoding that it declares, as long as its texts bear that out. */
export async function readInEncoding(
  declared: string | undefined,
  { encoding: chosen }: FileOptions,
  read: Read,
): Promise<Contents> {
  if (chosen) {
    const attempt = await readStrictly(chosen, read);
    if (attempt) return attempt.table;
    throw notValid(chosen, true);
  }
  // Any bytes are valid Windows-1252, and writers declare it by default. Hardly any such text is valid UTF-8.
  const order = declared === WESTERN ? ['utf-8', WESTERN] : [declared ?? 'utf-8', 'utf-8'];
  for (const encoding of new Set(order)) {
    const attempt = await readStrictly(encoding, read);
    if (!attempt) continue;
    const { table, isAllAscii } = attempt;
    if (declared && encoding !== declared && !isAllAscii)
      table.notes.unshift({
        message: `The file says that it is in ${declared}, but its text is UTF-8, and was read as that.`,
        fixes: [{ label: `Read it as ${declared}`, change: { file: { encoding: declared } } }],
      });
    return table;
  }
  return readMixed(declared, read);
}
