import { sum } from 'd3-array';
import { format } from 'd3-format';
import { balloonChart, formatPercent, plotChart, type Labels, type Mark } from '../../figures';
import { profileMarks, STANDARD_SCORE, standardScore, styleOf } from '../../figures/profiles/profile-lines';
import { normalClusters, type StageProfiles } from '../../figures/profiles/profiles';
import { Posterior } from '../../inference/posterior';
import type { Run } from '../../inference/run';
import { cheapestAssignment, crossTable } from '../../math/partitions';
import { buildMixture } from '../../models/mixture';
import type { View, ViewContext } from '../view';
import { chosenWave, headed, isProfiles, membersAt, titled, waveChoice } from './common';
import { Fitted, type FittedStage } from './fitted';

const MOST_RUNS = 5;

const shapeOf = ({ shape, fileName, analysis }: Run): string =>
  JSON.stringify([
    fileName,
    analysis.model,
    analysis.sameClusters,
    shape.kind === 'profiles' && shape.waves.map(({ variables }) => variables),
  ]);

/** The other runs' fits to the same variables with the same number of clusters, the latest last. */
function peersOf({ run, fit, otherRuns }: ViewContext): { run: Run; fitted(): Fitted }[] {
  const counts = (of: typeof fit): string => of.labelSets.map(({ clusters }) => clusters).join();
  return otherRuns.flatMap((other) => {
    const peer =
      shapeOf(other) === shapeOf(run) && other.fits.find((candidate) => counts(candidate) === counts(fit));
    if (!peer) return [];
    const mixture = () =>
      buildMixture({
        panel: other.dataset?.panel ?? other.shape,
        analysis: other.analysis,
        clusters: peer.clusters,
      });
    return { run: other, fitted: () => Fitted.of({ run: other, posterior: new Posterior(peer, mixture()) }) };
  });
}

/** For each cluster of `own`, the one of `other` whose means are most like its. */
function matchClusters(own: FittedStage, other: FittedStage): number[] {
  const gap = (a: number, b: number): number =>
    sum(
      own.scales,
      (scale, j) =>
        (standardScore(own.means[a][j].mean, scale) - standardScore(other.means[b][j].mean, scale)) ** 2,
    );
  return cheapestAssignment(own.means.map((_, a) => other.means.map((_, b) => gap(a, b))));
}

interface ProfilesByRun extends Pick<StageProfiles, 'measures' | 'scales'> {
  title: string;
  set: number;
  runs: ({ label: string; means: FittedStage['means'] } & Pick<StageProfiles, 'shares'>)[];
}

export const profilesByRun: View<ProfilesByRun> = {
  id: 'profiles-by-run',
  title: 'Profiles in other runs',
  help: 'Each cluster beside its match in the other runs. Lines that part show what the choice between them changes.',
  tab: 'compare',
  rank: 9,
  applies: (context) => isProfiles(context) && peersOf(context).length > 0,
  controls: (context) => waveChoice(context, { ownClusters: true }),
  compute(context, options) {
    const set = chosenWave(options);
    const own = Fitted.of(context).stages[set];
    const others = peersOf(context)
      .slice(1 - MOST_RUNS)
      .map(({ run, fitted }) => {
        const stage = fitted().stages[set];
        const order = matchClusters(own, stage);
        return {
          label: run.label,
          means: order.map((k) => stage.means[k]),
          shares: order.map((k) => stage.shares[k]),
        };
      });
    const { measures, scales, means, shares } = own;
    return {
      title: titled('Profiles in other runs', own.title),
      set,
      measures,
      scales,
      runs: [{ label: 'This run', means, shares }, ...others],
    };
  },
  figure({ title, set, measures, scales, runs }, canvas) {
    const panels = normalClusters(canvas.labels, set, runs[0].means.length).map((cluster) => {
      const { color, cluster: hook } = styleOf(cluster, set);
      const lines = runs.flatMap(({ label, means }, variant) =>
        profileMarks({
          values: means[cluster.index],
          measures,
          scales,
          style: { label, variant, color: variant === 0 ? color : undefined },
          place: [variant, runs.length],
        }),
      );
      const marks: Mark[] = [{ kind: 'rule', y: 0 }, ...lines];
      return { title: cluster.name, color, cluster: hook, marks };
    });
    const legend = runs.map(({ label }, variant) => ({ label, variant, shape: 'marked-line' as const }));
    return plotChart(
      {
        title,
        subtitle: 'Means with 95% intervals',
        legend,
        panels,
        x: { categories: measures },
        y: { title: STANDARD_SCORE },
        minWidth: 18,
        maxWidth: 36,
      },
      canvas,
    );
  },
  table: ({ title, set, measures, runs }, labels) => ({
    title,
    columns: [...headed('Cluster', 'Run'), { label: 'Size', digits: 3 }, ...headed(...measures)],
    rows: normalClusters(labels, set, runs[0].means.length).flatMap(({ name, index }) =>
      runs.map(({ label, shares, means }) => [name, label, shares[index], ...means[index]]),
    ),
  }),
};

/** The latest run that differs from this one in leaving out the incomplete cases, or in keeping them. */
function counterpartOf(context: ViewContext): ReturnType<typeof peersOf>[number] | undefined {
  const { completeCases = false, deviant } = context.run.analysis;
  return peersOf(context).findLast(
    ({ run: { analysis, dataset } }) =>
      dataset && !analysis.completeCases === completeCases && analysis.deviant === deviant,
  );
}

/** For each wave, the complete-case clusters and then the units left out × the clusters with all units. */
type Reclassified = { name: string; set: number; counts: number[][] }[];

function rowsOf({ set, counts }: Reclassified[number], labels: Labels) {
  const clusters = labels.clusterSets[set];
  return [...clusters, { name: 'Left out', index: counts.length - 1, color: undefined }].map(
    ({ name, index, color }) => {
      const units = sum(counts[index]);
      return { name, color, units, shares: clusters.map((to) => counts[index][to.index] / units || 0) };
    },
  );
}

/** Franzén (2008, paper IV, Table 9). */
export const completeCases: View<Reclassified> = {
  id: 'complete-cases',
  title: 'Complete cases against all units',
  help: 'Where the units of each complete-case cluster go once the incomplete ones join in, and where those go.',
  tab: 'compare',
  rank: 8,
  needsData: true,
  applies: (context) => isProfiles(context) && counterpartOf(context) !== undefined,
  compute(context) {
    const [own, other] = [Fitted.of(context), counterpartOf(context)!.fitted()];
    return own.shares.map(({ length: columns }, wave) => {
      const [mine, theirs] = [own, other].map((fitted) => membersAt(fitted, wave));
      const order = [...matchClusters(mine.stage, theirs.stage), mine.clusters];
      const partitions = [
        new Map(own.run.ids.map((id, unit) => [id, mine.clusterOf[unit]])),
        new Map(other.run.ids.map((id, unit) => [id, order.indexOf(theirs.clusterOf[unit])])),
      ];
      const [all, complete] = own.run.analysis.completeCases ? partitions.reverse() : partitions;
      const before = Array.from(all.keys(), (id) => complete.get(id) ?? columns);
      return {
        name: mine.name,
        set: mine.set,
        counts: crossTable(before, [...all.values()], columns + 1, columns),
      };
    });
  },
  figure(waves, canvas) {
    const panels = waves.map((wave) => {
      const rows = rowsOf(wave, canvas.labels);
      const columns = rows.slice(0, -1).map(({ name }) => name);
      const cells = rows.map(({ name, color, units, shares }) =>
        shares.map((value, to) => ({
          value,
          color,
          tip: `${name} (${units} units) to ${columns[to]}: ${formatPercent(value)}`,
        })),
      );
      return { title: wave.name || undefined, rows: rows.map(({ name }) => name), columns, cells };
    });
    const layout = {
      rows: panels[0].rows,
      columns: panels[0].columns,
      rowTitle: 'With complete cases',
      columnTitle: 'With all units',
      max: 1,
    };
    return balloonChart(
      {
        title: 'Complete cases against all units',
        subtitle: 'Shares of each row',
        panels,
        ...layout,
        format: format('.0%'),
      },
      canvas,
    );
  },
  table(waves, labels) {
    const names = [...new Set(waves.flatMap(({ set }) => labels.clusterSets[set].map(({ name }) => name)))];
    return {
      title: 'Complete cases against all units',
      columns: [
        ...headed('With complete cases'),
        { label: 'Units', digits: 0 },
        ...names.map((label) => ({ label, digits: 3 })),
      ],
      rows: waves.flatMap((wave) =>
        rowsOf(wave, labels).map(({ name, units, shares }) => [
          wave.name ? `${wave.name}: ${name}` : name,
          units,
          ...names.map(
            (to) => shares[labels.clusterSets[wave.set].findIndex((cluster) => cluster.name === to)] ?? null,
          ),
        ]),
      ),
      note: "Each row's shares by their cluster in the fit to all units.",
    };
  },
};
