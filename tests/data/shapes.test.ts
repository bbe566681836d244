import { range } from 'd3-array';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/analysis/errors';
import { SHAPES, simulate } from './shapes';
import { notesOf, prepare, seriesOf } from './support';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = range(FIRST_SEED, FIRST_SEED + Number(process.env.RUNS ?? 2));

const sorted = (series) => Object.values(series).map(String).sort();

describe.each(Object.entries(SHAPES))('%s', (_, shape) => {
  it.each(SEEDS)('seed %i', async (seed) => {
    const known = simulate(seed, shape);
    const rows = shape.write(known);
    const content = Papa.unparse(rows);
    const dataset = await prepare(content).catch((error) => error);
    if (dataset instanceof Error && !(dataset instanceof InputError && shape.orNames)) throw dataset;
    const told = dataset instanceof Error ? dataset.message : notesOf(dataset);
    if (shape.orNames && told.includes(shape.orNames)) return;
    expect(sorted(seriesOf(dataset)), content.slice(0, 150)).toEqual(sorted(known.series));

    // The analysis repeats the reading, for a saved project and for new cases.
    for (const coding of [undefined, dataset.coding]) {
      const again = await prepare(content, dataset.analysis, coding);
      expect([again.ids, again.panel, again.analysis]).toEqual([
        dataset.ids,
        dataset.panel,
        dataset.analysis,
      ]);
    }
  });
});
