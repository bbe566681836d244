import { expect } from 'vitest';
import { resolveLabels } from '../../src/views/labels';
import { optionsOf, viewsOf } from '../../src/views/registry';
import { canvasOf, layoutFaults } from './figures';

/** A view as the page gets it: its data has crossed from a worker. */
export async function show(id, context, options = {}) {
  const view = viewsOf(context).find((candidate) => candidate.id === id);
  const data = structuredClone(await view.compute(context, optionsOf(view, context, options)));
  const { labels } = context;
  return {
    data,
    table: view.table(data, labels),
    draw: (canvas = {}) => view.figure?.(data, canvasOf({ labels, ...canvas })),
  };
}

/**
 * Computes and draws every view that a fit offers, requires each to be sound, and returns them by id. `mayBeEmpty`
 * names the tables that need no row.
 */
export async function showAll(context, { widths = [358, 1100], mayBeEmpty = [], slow = false } = {}) {
  const offered = viewsOf(context);
  expect(new Set(offered.map(({ id }) => id)).size).toBe(offered.length);
  const shown = new Map();
  for (const { id, needsData, onRequest } of offered) {
    if ((needsData && !context.run.dataset) || (onRequest && !slow)) continue;
    const { data, table, draw } = await show(id, context, { unit: 0 });
    const figures = widths.map((width) => draw({ width })).filter(Boolean);
    expect(figures.flatMap(layoutFaults), id).toEqual([]);
    if (!mayBeEmpty.includes(id)) expect(table.rows.length, id).toBeGreaterThan(0);
    const isRagged = (row) => row.length !== table.columns.length || row.includes(undefined);
    expect(table.rows.filter(isRagged), id).toEqual([]);
    shown.set(id, { data, table, svg: figures.at(-1) });
  }
  return shown;
}

export const withAppearance = (context, appearance) => ({
  ...context,
  labels: resolveLabels(context.run, context.posterior, appearance),
});

/** The fit with the given rows as its units' probabilities. */
export const withProbabilities = (context, rows) => ({
  ...context,
  fit: { ...context.fit, probabilities: [Float32Array.from(rows.flat())] },
});

/** A table's rows with numbers to four decimals. */
export const rounded = ({ rows }) =>
  rows.map((row) => row.map((cell) => (typeof cell === 'number' ? Number(cell.toFixed(4)) + 0 : cell)));
