import { Parser } from 'saxen';
import type { Watch } from '../bytes';
import { markedEncoding } from '../encoding';
import { damaged } from '../faults';
import type { ZipEntry } from '../packed/zip';

/** As written, with their entities. */
export type Attributes = Record<string, string | undefined>;

/** Tags are named without their prefix, which each program chooses for itself. */
interface XmlHandlers {
  open(tag: string, attributes: () => Attributes): void;
  close?(tag: string): void;
  text?(text: string): void;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

/** The parser's own decoding breaks the characters beyond U+FFFF. */
export function withoutEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:#(\d+|x[\da-fA-F]+)|(amp|lt|gt|quot|apos));/g,
    (whole, code?: string, name = '') => {
      if (code === undefined) return ENTITIES[name];
      const point = Number(`0${code}`);
      return point <= LAST_CODE_POINT ? String.fromCodePoint(point) : whole;
    },
  );
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

function localName(tag: string): string {
  const colon = tag.indexOf(':');
  return colon < 0 ? tag : tag.slice(colon + 1);
}

/** Parses one part of a workbook as it is unpacked. */
export async function walkXml(
  part: ZipEntry,
  { open, close, text }: XmlHandlers,
  watch?: Watch,
): Promise<void> {
  const parser = new Parser()
    .on('openTag', (tag, attributes) => open(localName(tag), attributes))
    .on('error', () => {
      throw damaged('Excel');
    });
  if (close) parser.on('closeTag', (tag) => close(localName(tag)));
  if (text) parser.on('text', (raw) => text(withoutEntities(raw))).on('cdata', text);
  let decoder: TextDecoder | undefined;
  for await (const chunk of part.bytes(watch)) {
    decoder ??= new TextDecoder(markedEncoding(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
  }
  parser.end();
}
