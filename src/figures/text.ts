// Helvetica's widths in thousandths of the font size, from the space to the tilde.
// prettier-ignore
const REGULAR = [
  278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
  667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556,
  556, 222, 222, 500, 222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
// prettier-ignore
const BOLD = [
  278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556, 556, 556, 556, 556, 556,
  556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667, 611, 778, 722, 278, 556, 722, 611, 833, 722, 778,
  667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 333, 278, 333, 584, 556, 333, 556, 611, 556, 611, 556, 333, 611,
  611, 278, 278, 556, 278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
];
const OTHERS = new Map(
  Object.entries({ '−': 584, '–': 556, '×': 584, '±': 584, '·': 333, '’': 278, '²': 333 }),
);
const ELLIPSIS = '…';

/** The distance between baselines, in font sizes. */
export const LINE_HEIGHT = 1.28;

export interface Font {
  size: number;
  bold?: boolean;
}

/** Letters outside the table get a width that is rather too great than too small. */
function letterWidth(letter: string, bold: boolean): number {
  const code = letter.codePointAt(0)!;
  if (code < 127) return (bold ? BOLD : REGULAR)[Math.max(0, code - 32)];
  if (/\p{Mn}/u.test(letter)) return 0;
  if (/\p{Extended_Pictographic}/u.test(letter)) return 1300;
  const usual = /\p{Lu}/u.test(letter) ? 830 : 660;
  return OTHERS.get(letter) ?? (code >= 0x1100 ? 1000 : usual);
}

export function textWidth(text: string, { size, bold = false }: Font): number {
  let width = 0;
  for (const letter of text.normalize('NFD')) width += letterWidth(letter, bold);
  return (width * size) / 1000;
}

export function widest(texts: string[], font: Font): number {
  return texts.reduce((most, text) => Math.max(most, textWidth(text, font)), 0);
}

/** How many of the letters fit the width. */
function fitting(letters: string[], width: number, font: Font): number {
  let used = 0;
  const over = letters.findIndex((letter) => (used += textWidth(letter, font)) > width);
  return over < 0 ? letters.length : over;
}

/** Shortens to the width with an ellipsis. `tail` is the share of the width that is kept for the text's end. */
export function truncate(text: string, width: number, font: Font, tail = 0): string {
  if (textWidth(text, font) <= width + 1e-6) return text;
  const room = width - textWidth(ELLIPSIS, font);
  if (room < 0) return '';
  const letters = [...text];
  const end = letters.slice(letters.length - fitting(letters.toReversed(), room * tail, font)).join('');
  const start = letters.slice(0, fitting(letters, room - textWidth(end, font), font)).join('');
  return start.trimEnd() + ELLIPSIS + end.trimStart();
}

/** Truncates labels that are read together, keeping their ends where their beginnings would look the same. */
export function truncateAll(texts: string[], width: number, font: Font): string[] {
  const attempts = [0, 0.5].map((tail) => texts.map((text) => truncate(text, width, font, tail)));
  return new Set(attempts[1]).size > new Set(attempts[0]).size ? attempts[1] : attempts[0];
}

/** Breaks after spaces, hyphens, slashes and underscores. What the last line cannot hold is truncated. */
export function wrap(text: string, width: number, font: Font, mostLines = Infinity): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<=[\s_/-])/)) {
    const last = lines.length - 1;
    const joins =
      last >= 0 && (lines.length >= mostLines || textWidth((lines[last] + word).trimEnd(), font) <= width);
    if (joins) lines[last] += word;
    else lines.push(word);
  }
  return lines.map((line) => truncate(line.trimEnd(), width, font));
}

/** As `wrap`, for labels that are read together: those that would look the same keep their ends on one line. */
export function wrapAll(texts: string[], width: number, font: Font, mostLines: number): string[][] {
  const wrapped = texts.map((text) => wrap(text, width, font, mostLines));
  const single = truncateAll(texts, width, font);
  const distinct = new Set(wrapped.map((lines) => lines.join(' '))).size;
  return new Set(single).size > distinct ? single.map((line) => [line]) : wrapped;
}
