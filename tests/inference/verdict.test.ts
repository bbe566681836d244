import { describe, expect, test } from 'vitest';
import { simulateCareers } from '../../replication/careers';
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
