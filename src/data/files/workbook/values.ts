import type { Watch } from '../bytes';
import { TextStore } from '../column-builder';
import { damaged } from '../faults';
import type { ZipEntry } from '../packed/zip';
import { isInCalendar, momentText, SECONDS_A_DAY } from '../value-texts';
import type { Book } from './book';
import { walkXml, withoutEntities } from './xml';

/** The text of a cell, from what it stores, its type and its style. */
export type CellText = (stored: string, type: string | undefined, style: number) => string;

/** The built-in formats that show a date or a time, with those of East Asia and Thailand. */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
/** Day 0 is 30 December 1899, which keeps durations even and every date from March 1900 on right. */
const DAYS_1900_TO_1970 = 25_569;
const DAYS_1904_TO_1970 = 24_107;

function showsDate(id: number, code: string | undefined): boolean {
  if (code === undefined) return DATE_FORMATS.some(([first, last]) => id >= first && id <= last);
  const [positive] = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '').split(';');
  // Some writers leave the unit in `0.0 days` without its quotation marks.
  return /[dmyhs]/i.test(positive) && !/[0#?]/.test(positive.replace(/s[.,]0+/i, 's'));
}

async function readDateStyles(styles: ZipEntry | undefined): Promise<boolean[]> {
  const codes = new Map<number, string>();
  const formatOfStyle: number[] = [];
  let list = '';
  if (styles)
    await walkXml(styles, {
      open(tag, attributes) {
        if (tag === 'numFmts' || tag === 'cellXfs') list = tag;
        if (tag === 'xf' && list === 'cellXfs') formatOfStyle.push(Number(attributes().numFmtId));
        if (tag !== 'numFmt' || list !== 'numFmts') return;
        const { numFmtId, formatCode = '' } = attributes();
        codes.set(Number(numFmtId), withoutEntities(formatCode));
      },
      close(tag) {
        if (tag === list) list = '';
      },
    });
  return formatOfStyle.map((id) => showsDate(id, codes.get(id)));
}

/** A character that XML cannot hold is written as `_x000D_`. */
function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

/** Gathers the text of a cell or a shared string, which may come in runs, and with a guide to its pronunciation. */
export class Runs {
  private gathered = '';
  private isInText = false;
  private isInGuide = false;

  open(tag: string): void {
    if (tag === 'rPh') this.isInGuide = true;
    this.isInText = (tag === 'v' || tag === 't') && !this.isInGuide;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isInGuide = false;
    this.isInText = false;
  }

  add(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  take(): string {
    const text = unescaped(this.gathered);
    this.gathered = '';
    return text;
  }
}

async function readSharedStrings(part: ZipEntry | undefined, watch: Watch): Promise<TextStore> {
  const strings = new TextStore();
  if (!part) return strings;
  const runs = new Runs();
  const close = (tag: string): void => {
    runs.close(tag);
    if (tag === 'si') strings.add(runs.take());
  };
  await walkXml(part, { open: (tag) => runs.open(tag), close, text: (text) => runs.add(text) }, watch);
  return strings;
}

function numberText(stored: string, value: number): string {
  // Other programs than Excel store long ids as numbers, with all their digits.
  if (Number.isInteger(value)) return /^-?[1-9]\d{15,}$/.test(stored) ? stored : String(value);
  // Excel shows 15 digits; the rest is the noise of binary fractions.
  return String(stored.length <= 15 ? value : Number(value.toPrecision(15)));
}

function secondsOf(days: number, { countsFrom1904 }: Book): number {
  return (days - (countsFrom1904 ? DAYS_1904_TO_1970 : DAYS_1900_TO_1970)) * SECONDS_A_DAY;
}

export async function cellTextOf(book: Book, watch: Watch): Promise<CellText> {
  const isDateStyle = await readDateStyles(book.styles);
  const strings = await readSharedStrings(book.strings, watch);
  return (stored, type = 'n', style) => {
    if (stored === '') return '';
    if (type === 'b') return stored === '1' || stored === 'true' ? 'TRUE' : 'FALSE';
    if (type === 'd') return stored.replace(/T(\d\d:\d\d:\d\d).*/, ' $1').replace(' 00:00:00', '');
    if (type !== 'n' && type !== 's') return stored;
    if (stored.trim() === '') return '';
    const value = Number(stored);
    if (type === 's') {
      if (!(Number.isInteger(value) && value >= 0 && value < strings.size)) throw damaged('Excel');
      return strings.text(value);
    }
    if (!Number.isFinite(value)) return stored;
    const seconds = isDateStyle[style] ? secondsOf(value, book) : NaN;
    return isInCalendar(seconds) ? momentText(seconds) : numberText(stored, value);
  };
}
