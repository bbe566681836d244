import { mergeAnalysis } from '../../analysis/merge';
import type { GivenNormalPrior, GivenWavePrior } from '../../analysis/profile-options';
import { clusterCounts, MAX_CLUSTERS, type Analysis, type Prior } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import { thesisPrior } from '../../models/profiles/defaults';
import { gapCounts } from '../../models/profiles/stage';
import type { Comparison } from '../view';
import { hasGaps } from './common';

const FACTOR = 4;

function mapValues<T>(record: Record<string, T>, change: (value: T) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

/** The prior with every scale and centre weight, at whatever level, multiplied by a factor. */
function scaled<P extends GivenNormalPrior & Pick<GivenWavePrior, 'clusters'> & Pick<Prior, 'waves'>>(
  prior: P,
  factor: number,
): P {
  const { scale, centerWeight, clusters, waves } = prior;
  return {
    ...prior,
    ...(scale !== undefined && {
      scale:
        typeof scale === 'number' ? scale * factor : scale.map((row) => row.map((value) => value * factor)),
    }),
    ...(centerWeight !== undefined && { centerWeight: centerWeight * factor }),
    ...(clusters && { clusters: mapValues(clusters, (own) => scaled(own, factor)) }),
    ...(waves && { waves: mapValues(waves, (own) => scaled(own, factor)) }),
  };
}

export const completeCasesComparison: Comparison = {
  id: 'complete-cases',
  title: 'Complete cases only',
  help: 'Fits again without the units that have a missing value, under the same prior.',
  analyses(run) {
    if (!hasGaps({ run })) return [];
    const complete = gapCounts(run.dataset!.panel as ProfilePanel).filter((count) => count === 0).length;
    if (complete < Math.max(...[run.analysis.clusters].flat(2))) return [];
    return [{ label: 'Complete cases', analysis: { ...run.analysis, completeCases: true } }];
  },
};

export const priorComparison: Comparison = {
  id: 'profile-priors',
  title: 'Other priors',
  help: 'Fits again with a weaker prior, a stronger one and that of Franzén (2008), to show what rests on the prior.',
  analyses({ analysis, dataset }) {
    if (dataset?.panel.kind !== 'profiles') return [];
    const times = (factor: number): Analysis => ({ ...analysis, prior: scaled(analysis.prior, factor) });
    return [
      { label: 'Weaker prior', analysis: times(1 / FACTOR) },
      { label: 'Stronger prior', analysis: times(FACTOR) },
      {
        label: 'Prior of Franzén (2008)',
        analysis: mergeAnalysis(analysis, thesisPrior(dataset.panel, analysis)),
      },
    ];
  },
};

export const waveCountsComparison: Comparison = {
  id: 'wave-counts',
  title: 'Other counts at single waves',
  help: 'Fits again with one cluster more, and one fewer, at each wave in turn, and recommends among them.',
  analyses({ analysis, shape, recommended, ids }) {
    if (shape.kind !== 'profiles' || analysis.model !== 'longitudinal' || analysis.sameClusters) return [];
    const own = recommended?.clusters ?? clusterCounts(analysis)[0];
    const counts = shape.waves.map((_, t) => (Array.isArray(own) ? own[t] : own));
    const neighbours = counts
      .flatMap((count, t) => [counts.with(t, count - 1), counts.with(t, count + 1)])
      .filter((other) => other.every((count) => count >= 1 && count <= Math.min(MAX_CLUSTERS, ids.length)));
    return [
      { label: 'Counts at single waves', analysis: { ...analysis, clusters: [counts, ...neighbours] } },
    ];
  },
};
