import { csvOf } from '../../tables/csv';
import type { EstimateStyle } from '../../tables/format';
import { latexOf } from '../../tables/latex';
import type { Card } from '../cards';
import { DEFAULT_SETTINGS, exportFigure, svgFile } from '../figure/draw';

/** A file of the bundle, which is made only when its turn comes. */
export interface Part {
  name: string;
  /** Its line in the index. Absent where another file's line covers it. */
  about?: string;
  make(): Blob | string | Promise<Blob | string>;
}

export function figureParts(cards: Card[], document: Document): Part[] {
  return cards.flatMap(({ view, drawable }) =>
    drawable
      ? {
          name: `figures/${view.id}.svg`,
          about: view.title,
          make: () => svgFile(exportFigure(drawable, DEFAULT_SETTINGS, document)),
        }
      : [],
  );
}

export function tableParts(cards: Card[], estimates: EstimateStyle): Part[] {
  return cards.flatMap(({ view, table }) => [
    { name: `tables/${view.id}.csv`, about: view.title, make: () => csvOf(table) },
    { name: `tables/${view.id}.tex`, make: () => latexOf(table, estimates) },
  ]);
}

export function inFolder(folder: string, parts: Part[]): Part[] {
  return parts.map(({ name, make }) => ({ name: `${folder}/${name}`, make }));
}
