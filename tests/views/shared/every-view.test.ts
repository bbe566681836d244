import { describe, expect, test } from 'vitest';
import { EXAMPLES } from '../../../src/families/examples';
import { AWKWARD } from '../../support/awkward';
import { textsOf } from '../../support/figures';
import { fitCsv } from '../../support/fit';
import { showAll, withAppearance } from '../../support/views';
import { stayersAndMovers } from './panels';

const BRIEF = { chains: 2, warmup: 10, draws: 20, search: 0 };

const expectSound = (context, widths = [300, 1100]) => showAll(context, { widths });

/** As if each chain had settled in a mode of its own. */
function withTwoSolutions(context) {
  const [first] = context.fit.solutions;
  const second = { ...first, probability: 0.3, means: first.means.map((mean) => mean * 0.9), agreement: 0.5 };
  const { fit } = context;
  const chains = fit.chains.map(({ kept, ...chain }, mode) => ({
    ...chain,
    kept: { ...kept, modes: kept.modes.map(() => mode) },
  }));
  const alternatives = [{ ...fit, probabilities: fit.probabilities.map((values) => values.toReversed()) }];
  const solutions = [{ ...first, probability: 0.7 }, second];
  return { ...context, fit: { ...fit, chains, solutions, modes: [[0], [1]], alternatives } };
}

describe('every view is sound', () => {
  test('with awkward names, which stay as typed', async () => {
    const { csv, columns } = stayersAndMovers(60, AWKWARD, 8);
    const analysis = {
      clusters: [2, 3],
      columns: { ...columns, covariates: ['age', 'region'] },
      sampler: BRIEF,
    };
    const { context } = await fitCsv(csv, analysis);
    const shown = await expectSound(
      withTwoSolutions(withAppearance(context, { clusters: [{ names: AWKWARD }] })),
    );
    expect([...shown.keys()]).toEqual(
      expect.arrayContaining([
        'solutions',
        'disputed-units',
        'together',
        'competing-transitions',
        'criteria',
        'logit',
      ]),
    );
    expect(textsOf(shown.get('state-shares').svg)).toEqual(expect.arrayContaining(AWKWARD));
    for (const [id, { table, svg }] of shown) {
      expect(svg?.querySelector('script') ?? null, id).toBeNull();
      if (!['cluster-flow', 'agreement'].includes(id))
        expect(JSON.stringify(table) + svg?.outerHTML, id).not.toMatch(/Cluster \d/);
    }
  });

  test('with twenty long state names', async () => {
    const states = Array.from(
      { length: 20 },
      (_, i) => `Managers, officials and proprietors of grade ${i + 1}`,
    );
    const { csv, columns } = stayersAndMovers(60, states, 12);
    await expectSound((await fitCsv(csv, { clusters: 2, columns, sampler: BRIEF })).context);
  });

  test('with one cluster, with empty ones, with one left out of the figure, and without the data', async () => {
    const { csv, columns } = stayersAndMovers(12);
    const { session, run, ref, context } = await fitCsv(csv, { clusters: [1, 8], columns, sampler: BRIEF });
    await expectSound(context, [700]);
    const many = session.contextOf({ ...ref, clusters: 8 });
    const clusters = many.labels.clusters.slice(1);
    expect(
      (await expectSound(many, [700])).get('sizes').table.rows.some(([, , members]) => members === 0),
    ).toBe(true);
    await expectSound({ ...many, labels: { ...many.labels, clusters, clusterSets: [clusters] } }, [700]);
    run.dataset = null;
    expect((await expectSound(session.contextOf(ref), [700])).has('transitions')).toBe(true);
  });

  test('while a run with covariates goes on', async () => {
    const { csv, columns } = stayersAndMovers(30);
    const { session, run, ref, fit } = await fitCsv(csv, {
      clusters: 2,
      columns: { ...columns, covariates: ['age'] },
      sampler: BRIEF,
    });
    run.fits = [{ ...fit, probabilities: [], assessment: null }];
    expect([...(await expectSound(session.contextOf(ref))).keys()]).toEqual(['transitions', 'traces']);
  });

  test.each(['convergence-clubs', 'school-years'])('with two solutions, for the example %s', async (id) => {
    const example = EXAMPLES.find((candidate) => candidate.id === id);
    const { context } = await fitCsv(await example.csv(), { ...example.analysis, sampler: BRIEF });
    expect((await expectSound(withTwoSolutions(context), [358])).size).toBeGreaterThan(10);
  });
});
