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

/** A choice among the first `count` waves, where there is more than one. */
export function waveControls(context: ViewContext, count = Fitted.of(context).panel.waves.length): Control[] {
  const options = Array.from({ length: count }, (_, t) => ({
    value: `${t + 1}`,
    label: Fitted.of(context).waveName(t),
  }));
  return count > 1 ? [{ key: 'wave', label: 'Wave', kind: 'choice', initial: '1', options }] : [];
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
