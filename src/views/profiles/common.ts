import type { Labels } from '../../figures';
import { mostProbable } from '../../math/partitions';
import { Random } from '../../math/random';
import { gapCounts } from '../../models/profiles/stage';
import type { Cell, TableColumn } from '../../tables/table';
import { clusterLabel } from '../names';
import type { Control, Options, ViewContext } from '../view';
import { Fitted, type FittedStage } from './fitted';

export const isProfiles = ({ run }: Pick<ViewContext, 'run'>): boolean => run.shape.kind === 'profiles';
export const hasWaves = ({ run }: ViewContext): boolean => run.analysis.model === 'longitudinal';

export function hasGaps({ run }: Pick<ViewContext, 'run'>): boolean {
  const panel = run.dataset?.panel;
  return panel?.kind === 'profiles' && gapCounts(panel).some((count) => count > 0);
}

/** Whatever a view draws at random follows from the run's seed. */
export function randomFor({ run }: Fitted): Random {
  return Random.from(run.analysis.sampler.seed, 2008);
}

/** Which waves a view can show: with `ownClusters` those that follow no other, with `paired` those with two variables or more. */
interface WaveFilter {
  ownClusters?: boolean;
  paired?: boolean;
}

export function wavesOf(context: ViewContext, { ownClusters, paired }: WaveFilter): number[] {
  const fitted = Fitted.of(context);
  return fitted.panel.waves.flatMap(({ measures }, t) =>
    (ownClusters && fitted.setOf(t) < t) || (paired && measures.length < 2) ? [] : [t],
  );
}

/** None where only the first wave can be shown. */
export function waveChoice(context: ViewContext, filter: WaveFilter = {}): Control[] {
  const options = wavesOf(context, filter).map((t) => ({
    value: `${t + 1}`,
    label: Fitted.of(context).waveName(t),
  }));
  return options.some(({ value }) => value !== '1')
    ? [{ key: 'wave', label: 'Wave', kind: 'choice', initial: options[0].value, options }]
    : [];
}

export const chosenWave = (options: Options): number => Number(options.wave ?? 1) - 1;

/** One wave's units with their clusters. */
export interface WaveMembers {
  /** Empty for a cross-section. */
  name: string;
  set: number;
  stage: FittedStage;
  /** The number of normal clusters, and so the index of the deviant one. */
  clusters: number;
  /** The units with any value at the wave. */
  seen: number[];
  clusterOf: Uint8Array;
  valuesOf(unit: number): number[];
  probability(unit: number, cluster?: number): number;
}

export function membersAt(fitted: Fitted, wave: number): WaveMembers {
  const set = fitted.setOf(wave);
  const stage = fitted.stages[set];
  const { values } = fitted.panel.waves[wave];
  const [size, columns, probabilities] = [
    stage.measures.length,
    fitted.columnsAt(wave),
    fitted.posterior.fit.probabilities[wave],
  ];
  const clusterOf = mostProbable(probabilities, columns);
  const valuesOf = (unit: number): number[] => Array.from(values.subarray(unit * size, (unit + 1) * size));
  return {
    name: fitted.waveName(wave),
    set,
    stage,
    clusters: stage.means.length,
    seen: Array.from(clusterOf.keys()).filter((unit) => valuesOf(unit).some(Number.isFinite)),
    clusterOf,
    valuesOf,
    probability: (unit, cluster = clusterOf[unit]) => probabilities[unit * columns + cluster],
  };
}

export function clusterName(labels: Labels, set: number, cluster: number): string {
  return clusterLabel(labels, cluster + 1, set + 1)?.name ?? `Cluster ${cluster + 1}`;
}

/** "Title, wave 2", or the title alone in a cross-section. */
export const titled = (title: string, wave: string): string => (wave ? `${title}: ${wave}` : title);

export const headed = (...labels: string[]): TableColumn[] => labels.map((label) => ({ label }));

export const cellOf = (value: number | undefined): Cell => (Number.isFinite(value) ? value! : null);

export const allMeasures = (stages: { measures: string[] }[]): string[] => [
  ...new Set(stages.flatMap(({ measures }) => measures)),
];
