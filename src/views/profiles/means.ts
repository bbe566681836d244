import { histogramMark, histogramOf, plotChart, type Histogram } from '../../figures';
import { styleOf } from '../../figures/profiles/profile-lines';
import { normalClusters, profilesFigure, type Profiles } from '../../figures/profiles/profiles';
import { normalQuantile } from '../../math/special';
import type { Cell } from '../../tables/table';
import type { View } from '../view';
import { allMeasures, chosenWave, headed, isProfiles, titled, waveControls } from './common';
import { Fitted, type FittedStage } from './fitted';

function membersRange({ means, covariances }: FittedStage): FittedStage['means'] {
  return means.map((row, k) =>
    row.map((estimate, j) => {
      const reach = normalQuantile(0.975) * Math.sqrt(covariances[k][j][j]!.mean);
      return { ...estimate, q025: estimate.mean - reach, q975: estimate.mean + reach };
    }),
  );
}

export const profiles: View<Profiles & { estimates: FittedStage['means'][] }> = {
  id: 'profiles',
  title: 'Cluster profiles',
  help: "Each line joins a cluster's means. Where lines are far apart, the variable tells the clusters apart.",
  tab: 'clusters',
  rank: 1,
  live: true,
  applies: isProfiles,
  controls: () => [
    {
      key: 'scale',
      label: 'Scale',
      kind: 'choice',
      initial: 'standardised',
      options: [
        { value: 'standardised', label: 'Standardised' },
        { value: 'raw', label: 'Raw, on one axis' },
        { value: 'variables', label: 'Raw, an axis for each variable' },
      ],
    },
    {
      key: 'intervals',
      label: 'Intervals',
      kind: 'choice',
      initial: 'mean',
      options: [
        { value: 'mean', label: 'Of the mean' },
        { value: 'members', label: 'Of the members' },
      ],
    },
  ],
  compute(context, { scale, intervals }) {
    const { stages } = Fitted.of(context);
    const ofMembers = intervals === 'members';
    return {
      layout: scale as Profiles['layout'],
      subtitle: ofMembers
        ? 'Means, with the range that holds 95% of the members'
        : 'Means with 95% intervals',
      stages: stages.map((stage) => {
        const { covariances, ...shown } = stage;
        return ofMembers ? { ...shown, means: membersRange(stage) } : shown;
      }),
      estimates: stages.map(({ means }) => means),
    };
  },
  figure: profilesFigure,
  table({ stages, estimates }, labels) {
    const measures = allMeasures(stages);
    const byWave = stages.length > 1;
    return {
      title: 'Cluster means',
      columns: [
        ...headed(...(byWave ? ['Wave'] : []), 'Cluster'),
        { label: 'Size', digits: 3 },
        ...headed(...measures),
      ],
      rows: stages.flatMap((stage, set) =>
        normalClusters(labels, set, stage.means.length).map(({ name, index }): Cell[] => [
          ...(byWave ? [stage.title] : []),
          name,
          stage.shares[index],
          ...measures.map((measure) => estimates[set][index][stage.measures.indexOf(measure)] ?? null),
        ]),
      ),
      note: "On the variables' own scales.",
    };
  },
};

interface MeanHistograms {
  wave: string;
  set: number;
  measures: string[];
  means: FittedStage['means'];
  /** Clusters × variables. */
  histograms: Histogram[][];
}

export const meanHistograms: View<MeanHistograms> = {
  id: 'mean-histograms',
  title: 'Posterior of the means',
  help: 'Each hump is what the data say about one mean. Two humps of one colour mean that labels were mixed up.',
  tab: 'diagnostics',
  rank: 60,
  applies: isProfiles,
  controls: (context) => waveControls(context, Fitted.of(context).stages.length),
  compute(context, options) {
    const set = chosenWave(options);
    const { title, measures, means } = Fitted.of(context).stages[set];
    const { posterior, fit } = context;
    const histograms = means.map((row) =>
      row.map((mean) => histogramOf(posterior.draws(fit.parameters.indexOf(mean)))),
    );
    return { wave: title, set, measures, means, histograms };
  },
  figure({ wave, set, measures, means, histograms }, canvas) {
    const clusters = normalClusters(canvas.labels, set, means.length);
    const panels = measures.map((title, j) => ({
      title,
      marks: clusters
        .filter(({ index }) => !means[index][j].priorOnly)
        .map((cluster) => {
          const { edges, shares } = histograms[cluster.index][j];
          const densities = shares.map((share) => share / (edges[1] - edges[0]));
          return histogramMark({ edges, shares: densities }, { ...styleOf(cluster, set), opacity: 0.75 });
        }),
    }));
    const axes = { x: { title: 'Mean', free: true }, y: { title: 'Density', free: true, bare: true } };
    return plotChart(
      { title: titled('Posterior of the means', wave), panels, ...axes, minWidth: 18, height: 8 },
      canvas,
    );
  },
  table: ({ wave, set, measures, means }, labels) => ({
    title: titled('Posterior of the means', wave),
    columns: headed('Cluster', ...measures),
    rows: normalClusters(labels, set, means.length).map(({ name, index }) => [name, ...means[index]]),
  }),
};
