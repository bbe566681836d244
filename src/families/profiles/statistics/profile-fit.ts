import { mean, range, sum } from 'd3-array';
import type { ParameterSummary } from '../../../analysis/result';
import type { Wave } from '../../../data/panel';
import type { StageProfiles } from '../../../figures/profiles/profiles';
import type { Fit } from '../../../inference/fit';
import type { Run } from '../../../inference/run';
import type { VariableScale } from '../../../math/estimate';
import { columnsOf } from '../../../views/assignment';
import { clusterShares, drawsOfShares } from '../../../views/shared/sizes';
import type { FitContext } from '../../../views/view';
import type { ProfileModel } from '../model/profile-model';
import type { StageMixture } from '../model/stage-mixture';

export interface FittedStage extends StageProfiles {
  means: ParameterSummary[][];
  /** Clusters × variables × variables; null where the model holds it at 0. */
  covariances: (ParameterSummary | null)[][][];
}

/** A fit of either profile model, as its views read it. */
export interface ProfileFit {
  /** A cross-section's one wave has no name. `set` is the label set, and so the stage, that has its clusters. */
  waves: { name: string; set: number; shares: number[] }[];
  /** For each step between waves, from × to. */
  moves: ParameterSummary[][][];
  stages: FittedStage[];
}

/** "Wave 2", or with the file's own word for it: "grade 6". */
function waveName({ analysis }: Run, { label }: Wave): string {
  return /^\d+$/.test(label) ? `${analysis.columns.time ?? 'Wave'} ${label}` : label;
}

const named = ({ parameters }: Fit, name: string, wave: number | undefined): ParameterSummary[] =>
  parameters.filter((parameter) => parameter.name === name && parameter.wave === wave);

/** While a fit with covariates runs, it has neither sizes nor the units' probabilities to take shares from. */
function sharesOf(context: FitContext<ProfileModel>, moves: ProfileFit['moves']): number[][] {
  const { fit, panel } = context;
  if (fit.probabilities.length > 0 || !panel.covariates)
    return panel.waves.map((_, t) => clusterShares(context, t));
  const shares = [drawsOfShares(context, 1).flat()];
  for (const [t, matrix] of moves.entries())
    shares.push(matrix[0].map((_, to) => sum(matrix, (row, from) => shares[t][from] * row[to].mean)));
  return shares;
}

/** Each cluster's mean share over the waves that have a stage's clusters. */
export function stageShares(waves: { set: number; shares: number[] }[], set: number): number[] {
  const own = waves.filter((wave) => wave.set === set);
  return own[0].shares.map((_, k) => mean(own, ({ shares }) => shares[k])!);
}

function covariancesOf(fit: Fit, { normals, prior }: StageMixture): FittedStage['covariances'] {
  const { count, size, covariances: field } = normals;
  const matrices = range(count).map(() =>
    range(size).map(() => new Array<ParameterSummary | null>(size).fill(null)),
  );
  field.reported.forEach(({ indices: [cluster, i, j] }, p) => {
    for (const matrix of prior.shared ? matrices : [matrices[cluster]]) {
      matrix[i][j] = fit.parameters[field.firstParameter + p];
      matrix[j][i] = matrix[i][j];
    }
  });
  return matrices;
}

function summarise(context: FitContext<ProfileModel>): ProfileFit {
  const { run, fit, model, panel } = context;
  const moves = range(1, panel.waves.length).map((t) => rowsOf(named(fit, 'move', t), columnsOf(fit, t)));
  const waves = sharesOf(context, moves).map((shares, t) => ({
    name: moves.length > 0 ? waveName(run, panel.waves[t]) : '',
    set: fit.labelSets[t].follows ? 0 : t,
    shares,
  }));
  const stages = model.stages.map((mixture, set) => ({
    title: mixture.stage.wave === undefined ? '' : waves[set].name,
    measures: panel.waves[set].measures,
    shares: stageShares(waves, set),
    means: rowsOf(named(fit, 'mean', mixture.stage.wave), mixture.normals.size),
    covariances: covariancesOf(fit, mixture),
  }));
  const scalesFor = (measures: string[]): VariableScale[] =>
    measures.map((measure) => overallScale(stages, measure));
  return { waves, moves, stages: stages.map((stage) => ({ ...stage, scales: scalesFor(stage.measures) })) };
}

export function profileFit(context: FitContext<ProfileModel>): ProfileFit {
  return context.posterior.remember(summarise, () => summarise(context));
}

function rowsOf<T>(values: T[], width: number): T[][] {
  return range(values.length / width).map((row) => values.slice(row * width, (row + 1) * width));
}

/** Over the normal clusters of every wave that has the measure, so that standard scores show change over time. */
function overallScale(stages: Omit<FittedStage, 'scales'>[], measure: string): VariableScale {
  const all = stages.flatMap(({ measures, means, covariances, shares }) => {
    const j = measures.indexOf(measure);
    return j < 0
      ? []
      : means.map((row, k) => ({ share: shares[k], centre: row[j], variance: covariances[k][j][j]!.q50 }));
  });
  const supported = all.filter(({ centre }) => !centre.priorOnly);
  const parts = supported.length > 0 ? supported : all;
  const average = (of: (part: (typeof parts)[number]) => number): number =>
    sum(parts, (part) => part.share * of(part)) / sum(parts, ({ share }) => share);
  const overall = average(({ centre }) => centre.mean);
  return {
    mean: overall,
    sd: Math.sqrt(average(({ centre, variance }) => variance + (centre.mean - overall) ** 2)),
  };
}
