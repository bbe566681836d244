import { InputError } from '../../analysis/errors';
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
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < sample.length / 8 || Math.min(...zeros) > sample.length / 50) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function textDecoder(encoding: string, fatal = false): TextDecoder {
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

/** Text in which every line ends in \n. */
export async function* decode(chunks: AsyncIterable<Uint8Array>, encoding: string): AsyncGenerator<string> {
  const decoder = textDecoder(encoding, true);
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
    return text.includes('\r')
      ? text.replace(/\r+\n|\r+/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)))
      : text;
  };
  for await (const chunk of chunks) yield next(chunk);
  yield next();
}
