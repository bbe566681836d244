import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { resultOf } from '../../src/engine/result';
import { EXAMPLES } from '../../src/families/examples';
import { methodsOf } from '../../src/export/report/methods';
import { formatTable } from '../../src/tables/format';
import { fitCsv } from '../support/fit';
import { showAll } from '../support/views';

const SAMPLER = { chains: 2, warmup: 40, draws: 60, search: 0 };

/** Neither the order of keys nor the last digits count. */
function canonical(_, value) {
  if (typeof value === 'number') return Number(value.toPrecision(7));
  const isRecord = value && typeof value === 'object' && !Array.isArray(value);
  return isRecord ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
}

const digestOf = (value) =>
  createHash('sha256').update(JSON.stringify(value, canonical)).digest('hex').slice(0, 10);

// A change that is meant to alter what users see is recorded anew with `vitest -u`, after a look at the figures.
test.each(EXAMPLES.map((example) => [example.id, example]))(
  'the result, tables and figures of %s are sound, and as recorded',
  async (id, example) => {
    const { run, fit, context } = await fitCsv(await example.csv(), {
      ...example.analysis,
      sampler: SAMPLER,
    });
    const lines = [`result ${digestOf(resultOf(run))}`, `methods ${digestOf(methodsOf(run, fit))}`];
    for (const [view, { table, svg }] of await showAll(context)) {
      lines.push(`${view} table ${digestOf(formatTable(table))}`);
      if (svg) lines.push(`${view} figure ${digestOf(svg.outerHTML)}`);
    }
    await expect(`${lines.sort().join('\n')}\n`).toMatchFileSnapshot(`recorded/${id}.txt`);
  },
);
