import { group } from 'd3-array';
import type { Reader } from '../cells/reader';
import type { Column } from '../table';
import { splitName, timesOfNames } from '../time/names';

/** Columns whose names differ only by a time, in the order of those times. */
export interface Run {
  stem: string;
  columns: Column[];
  times: number[];
  /** The times are years or dates. */
  isDated: boolean;
}

export function findRuns(reader: Reader, free: Column[]): Run[] {
  const byStem = group(free, ({ name }) => splitName(name)?.stem.toLowerCase());
  return [...byStem].flatMap(([stem, columns]) => {
    const times =
      stem !== undefined &&
      columns.length > 1 &&
      timesOfNames(
        columns.map(({ name }) => name),
        reader.analysis.file,
      );
    if (!times) return [];
    // Names of months without a year may run from July to June.
    const values = times.texts.every((text) => !/\d/.test(text)) ? columns.map((_, j) => j) : times.values;
    const order = columns.map((_, j) => j).sort((a, b) => values[a] - values[b]);
    const isDated = times.grain !== 'number' || values.every((year) => year >= 1800 && year <= 2200);
    return [
      {
        stem: times.stem,
        columns: order.map((j) => columns[j]),
        times: order.map((j) => values[j]),
        isDated,
      },
    ];
  });
}
