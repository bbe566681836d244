import { describe, expect, test } from 'vitest';
import { simulateCareers } from '../../replication/careers';
import { fitProblem } from '../../src/inference/fitting';
import { LocalRunner } from '../../src/inference/runner';
import { Random } from '../../src/math/random';
import { completeAnalysis } from '../../src/models/complete';
import { buildMixture } from '../../src/models/registry';
import { panelOf } from '../families/categorical/panels';
import { fitCsv } from '../support/fit';

const kinds = ({ assessment }, level) =>
  assessment.verdict.findings.filter((finding) => finding.level === level).map(({ kind }) => kind);

describe('the verdict', () => {
  const { csv } = simulateCareers(2, 300, 20, 1);

  test('is good after a default run, which goes on until R-hat < 1.01 and ESS > 400', async () => {
    const { fit } = await fitCsv(csv, { clusters: 2, sampler: {} });
    expect(fit.assessment.verdict).toMatchObject({ level: 'good', findings: [] });
    for (const { rhat, essBulk, essTail } of fit.parameters) {
      expect(rhat).toBeLessThan(1.01);
      expect(Math.min(essBulk, essTail)).toBeGreaterThan(400);
    }
  });

  test('is bad for too short a run, which is obeyed as given', async () => {
    const { fit } = await fitCsv(csv, { clusters: 2, sampler: { chains: 2, warmup: 5, draws: 20, thin: 2 } });
    expect(fit.sampling).toEqual({ chains: 2, warmup: 5, draws: 20, thin: 2 });
    expect(fit.assessment.verdict.level).toBe('bad');
    expect(fit.assessment.verdict.findings[0]).toMatchObject({
      kind: 'convergence',
      remedy: { action: 'run-longer' },
    });
  });

  test.each([
    [1, 2],
    [2, 3],
    [2, 4],
  ])('is bad where %i true clusters are fitted with %i', async (truth, clusters) => {
    const { fit } = await fitCsv(simulateCareers(truth, 300, 20, 1).csv, {
      clusters,
      sampler: { draws: 1000, thin: 2 },
    });
    expect(fit.assessment.verdict.level).toBe('bad');
    expect(fit.assessment.verdict.findings[0].kind).toMatch(/empty|indistinguishable/);
    expect(fit.assessment.verdict.findings[0].remedy).toEqual({
      action: 'fewer-clusters',
      clusters: clusters - 1,
    });
  });

  test('comes early where a cluster is to spare, and ends a range there', async () => {
    const { run } = await fitCsv(csv, { clusters: [1, 2, 3, 4, 5], sampler: {} });
    expect(run.fits.map(({ clusters }) => clusters)).toEqual([1, 2, 3]);
    const { sampling, assessment } = run.fits[2];
    expect(sampling.draws * sampling.thin).toBeLessThanOrEqual(2000);
    expect(assessment.verdict.level).toBe('bad');
    expect(assessment.verdict.findings.map(({ kind }) => kind)).not.toContain('convergence');
    expect(run.recommended).toMatchObject({ clusters: 2, reason: expect.stringContaining('ends at 3') });
  });

  test('points out a tiny cluster, and rows that rest on the prior', async () => {
    const rows = [
      ...Array(60).fill('a-a-a-a-a-b-b-b-b-b-a-a-a-a'),
      ...Array(3).fill('c-a-c-a-c-a-c-a-c-a-c-a-c-a'),
    ];
    const csv = ['id,career', ...rows.map((row, unit) => `${unit + 1},${row}`)].join('\n');
    const { fit } = await fitCsv(csv, { clusters: 2, sampler: { draws: 500 } });
    expect(kinds(fit, 'caution')).toEqual(['tiny', 'prior-only']);
    expect(new Set(fit.parameters.filter((p) => p.priorOnly).map((p) => `${p.cluster}${p.at[0]}`))).toEqual(
      new Set(['1c', '2b']),
    );
  });
});

describe('chains in different modes', () => {
  // Three sharply different kinds and two clusters: each pair can share one, and no sweep leaves its mode.
  const KINDS = ['aaaaabbbbbccccc'.repeat(2), 'abc'.repeat(10), 'acb'.repeat(10)];
  const panel = panelOf([36, 12, 12].flatMap((count, kind) => Array(count).fill(KINDS[kind])));
  const kindOf = (unit) => (unit < 36 ? 0 : unit < 48 ? 1 : 2);

  /** Its searches end with the kind `alone(chain, attempt)` in a cluster of its own. */
  function fitFrom(alone, sampler = {}) {
    const analysis = completeAnalysis(panel, {
      model: 'markov',
      columns: {},
      clusters: 2,
      sampler: { draws: 300, ...sampler },
    });
    const problem = { panel, analysis, clusters: 2 };
    const local = new LocalRunner();
    const run = async (_, name, input) => {
      if (name !== 'search') return local.run(problem, name, input);
      const found = await local.run(problem, name, { ...input, effort: 0 });
      const mixture = buildMixture(problem);
      const clusterOf = new Uint8Array(panel.units).map((_, unit) =>
        Number(kindOf(unit) === alone(input.chain, input.attempt)),
      );
      mixture.start(found.state, mixture.allocationOf(clusterOf), Random.from(input.chain));
      return found;
    };
    return fitProblem(problem, { quick: true }, { size: 1, run });
  }

  test('make the verdict bad, stand side by side and are never averaged', async () => {
    const fit = await fitFrom((chain) => (chain === 2 ? 0 : 1));
    expect(kinds(fit, 'bad')).toContain('modes');
    expect(fit.solutions.map(({ chains }) => chains)).toEqual([[3], [1, 2, 4]]);
    expect(fit.solutions[1].agreement).toBeLessThan(0.5);
    expect(fit.parameters.map(({ mean }) => mean)).toEqual(
      fit.solutions[0].means.map((mean) => expect.closeTo(mean, 10)),
    );
    expect(fit.solutions[0].shares).toEqual([expect.closeTo(36 / 60, 4), expect.closeTo(24 / 60, 4)]);
  });

  test('come together when a second search finds the better one', async () => {
    const fit = await fitFrom((chain, attempt) => (chain === 2 || attempt > 0 ? 0 : 1));
    expect(fit.solutions.map(({ chains }) => chains)).toEqual([[1, 2, 3, 4]]);
  });

  test('do not arise with the real search, which finds the best from any seed', async () => {
    const best = (await fitFrom(() => 0)).assessment.criteria.meanLogLikelihood;
    for (const seed of [1, 2, 3]) {
      const analysis = completeAnalysis(panel, {
        model: 'markov',
        columns: {},
        clusters: 2,
        sampler: { draws: 300, seed },
      });
      const fit = await fitProblem({ panel, analysis, clusters: 2 }, { quick: true });
      expect(fit.solutions).toHaveLength(1);
      expect(fit.assessment.criteria.meanLogLikelihood).toBeGreaterThan(best - 2);
    }
  });
});
