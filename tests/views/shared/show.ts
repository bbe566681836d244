import { resolveLabels } from '../../../src/views/labels';
import { optionsOf, VIEWS } from '../../../src/views/registry';
import { canvasOf } from '../../support/figures';

/** A view as the page gets it: its data has crossed from a worker. */
export async function show(id, context, options = {}) {
  const view = VIEWS.find((candidate) => candidate.id === id && candidate.applies(context));
  const data = structuredClone(await view.compute(context, optionsOf(view, context, options)));
  const { labels } = context;
  return {
    data,
    table: view.table(data, labels),
    draw: (canvas) => view.figure?.(data, canvasOf({ labels, ...canvas })),
  };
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
