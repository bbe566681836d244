import regular from '@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf?inline';
import bold from '@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf?inline';
import { jsPDF } from 'jspdf';
import { svg2pdf } from 'svg2pdf.js';
import { CM_PER_INCH, type ExportedFigure } from '../../../export/figure/draw';
import { setAttributes, SVG_NAMESPACE } from '../../../figures/pen';

/** It has Arial's widths, and the Latin, Greek and Cyrillic alphabets. */
const FONT = 'Arimo';
const POINTS_PER_CM = 72 / CM_PER_INCH;
/** jsPDF sets letter after letter from the left, which suits neither combining marks nor Hebrew. */
const NEEDS_SHAPING = /[\p{M}\p{Script=Hebrew}\u{10000}-\u{10ffff}]/u;
/** The font size at which the browser draws other text: about 1,100 dots an inch at 8 points. */
const DRAWN_SIZE = 128;
/** Above and below the baseline, in font sizes. */
const ASCENT = 1.25;
const DESCENT = 0.5;
const ANCHORS = new Map([
  ['middle', 0.5],
  ['end', 1],
]);

const inherited = (text: Element, name: string): string =>
  text.closest(`[${name}]`)?.getAttribute(name) ?? '';

/** Puts a picture of the text, drawn with the fonts of this computer, in its place. */
function replaceByPicture(text: Element, x: number, y: number, size: number, anchor: number): void {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d')!;
  const font = `${inherited(text, 'font-weight')} ${DRAWN_SIZE}px ${inherited(text, 'font-family')}`;
  context.font = font;
  const { width } = context.measureText(text.textContent);
  Object.assign(canvas, {
    width: Math.ceil(width) + DRAWN_SIZE / 8,
    height: (ASCENT + DESCENT) * DRAWN_SIZE,
  });
  Object.assign(context, { font, fillStyle: inherited(text, 'fill') });
  context.fillText(text.textContent, 0, ASCENT * DRAWN_SIZE);

  const scale = size / DRAWN_SIZE;
  const picture = text.ownerDocument.createElementNS(SVG_NAMESPACE, 'image');
  setAttributes(picture, {
    href: canvas.toDataURL(),
    x: x - anchor * width * scale,
    y: y - ASCENT * size,
    width: canvas.width * scale,
    height: canvas.height * scale,
    transform: text.getAttribute('transform') ?? undefined,
  });
  text.replaceWith(picture);
}

function prepareText(text: Element, pdf: jsPDF): void {
  const content = text.textContent
    .normalize('NFC')
    .replace(/[ \t\n]+/g, ' ')
    .trim();
  text.textContent = content;
  const [x, y] = ['x', 'y'].map((name) => Number(text.getAttribute(name)));
  const size = Number(inherited(text, 'font-size'));
  const anchor = ANCHORS.get(inherited(text, 'text-anchor')) ?? 0;
  const { metadata } = pdf
    .setFont(FONT, inherited(text, 'font-weight') === 'bold' ? 'bold' : 'normal')
    .getFont();
  const isInFont = [...content].every((letter) => metadata.characterToGlyph(letter.codePointAt(0)) > 0);
  if (!isInFont || NEEDS_SHAPING.test(content)) return replaceByPicture(text, x, y, size, anchor);
  // svg2pdf would measure it in the browser, which does not have the font.
  const left = x - anchor * size * pdf.getStringUnitWidth(content);
  setAttributes(text, { x: left, 'text-anchor': 'start', 'font-family': FONT });
}

/** One page of the figure's size, in vectors, with the font embedded. */
export async function pdfOf({ svg, widthCm, heightCm }: ExportedFigure): Promise<Blob> {
  const width = widthCm * POINTS_PER_CM;
  const height = heightCm * POINTS_PER_CM;
  const orientation = width > height ? 'landscape' : 'portrait';
  const pdf = new jsPDF({
    unit: 'pt',
    format: [width, height],
    orientation,
    compress: true,
    putOnlyUsedFonts: true,
  });
  for (const [style, dataUrl] of Object.entries({ normal: regular, bold })) {
    pdf.addFileToVFS(`${style}.ttf`, dataUrl.slice(dataUrl.indexOf(',') + 1));
    pdf.addFont(`${style}.ttf`, FONT, style);
  }
  const root = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  for (const text of root.querySelectorAll('text')) prepareText(text, pdf);
  setAttributes(root, { width, height });
  await svg2pdf(root, pdf, { width, height });
  return pdf.output('blob');
}
