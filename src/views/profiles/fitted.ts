import { mean, sum } from 'd3-array';
import type { ParameterSummary } from '../../analysis/result';
import type { ProfilePanel } from '../../data/panel';
import { selectUnits } from '../../data/select-units';
import type { StageProfiles } from '../../figures/profiles/profiles';
import type { Posterior } from '../../inference/posterior';

import type { Run } from '../../inference/run';

import { span } from '../../models/labels';
import { buildMixture, type Mixture } from '../../models/mixture';

import type { ProfileModel } from '../../models/profiles/profile-model';
import type { Scale } from '../../models/profiles/standardise';

import { clusterShares, drawsOfShares } from '../shared/sizes';

export interface FittedStage extends StageProfiles {
  means: ParameterSummary[][];
  /** Clusters × variables × variables; null where the model holds it at 0. */
  covariances: (ParameterSummary | null)[][][];
}

const known = new WeakMap<Posterior, Fitted>();

/** A fit of either profile model, as its views read it. Only `mixtureOn` needs the data. */
export class Fitted {
  readonly panel: ProfilePanel;
  readonly model: ProfileModel;

  /** For each wave, the share of each column. */
  readonly shares: number[][];
  /** For each step between waves, from × to. */
  readonly moves: ParameterSummary[][][];
  readonly stages: FittedStage[];

  static of({ run, posterior }: { run: Run; posterior: Posterior }): Fitted {
    if (!known.has(posterior)) known.set(posterior, new Fitted(run, posterior));
    return known.get(posterior)!;
  }

  private constructor(
    readonly run: Run,
    readonly posterior: Posterior,
  ) {
    this.panel = posterior.mixture.panel as ProfilePanel;
    this.model = posterior.mixture.model as ProfileModel;
    this.moves = span(0, this.panel.waves.length - 1).map((t) =>
      rowsOf(this.named('move', t + 1), this.columnsAt(t + 1)),
    );
    const isEstimated = posterior.fit.probabilities.length > 0 || !this.panel.covariates;
    const context = { run, posterior, fit: posterior.fit };
    this.shares = isEstimated
      ? this.panel.waves.map((_, t) => clusterShares(context, t))
      : this.carried(drawsOfShares(context, 1).flat());
    const stages = this.model.stages.map((_, set) => this.stage(set));
    this.stages = stages.map((stage) => ({
      ...stage,
      scales: stage.measures.map((measure) => overallScale(stages, measure)),
    }));
  }

  /** The label set that names a wave's clusters, which is also its stage. */
  setOf(wave: number): number {
    return Math.min(wave, this.model.stages.length - 1);
  }

  columnsAt(wave: number): number {
    return this.model.stages[this.setOf(wave)].columns;
  }

  /** "Wave 2", or with the file's own word for it: "grade 6". Empty for a cross-section. */
  waveName(wave: number): string {
    const { waves } = this.panel;
    const { label } = waves[wave];
    if (waves.length === 1) return '';
    return /^\d+$/.test(label) ? `${this.run.analysis.columns.time ?? 'Wave'} ${label}` : label;
  }

  /** The same model on some of the units. */
  mixtureOn(units: ArrayLike<number>): Mixture {
    const { clusters } = this.posterior.fit;
    return buildMixture({ panel: selectUnits(this.panel, units), analysis: this.run.analysis, clusters });
  }

  private named(name: string, wave: number | undefined): ParameterSummary[] {
    return this.posterior.fit.parameters.filter(
      (parameter) => parameter.name === name && parameter.wave === wave,
    );
  }

  private stage(set: number): Omit<FittedStage, 'scales'> {
    const { stage, normals } = this.model.stages[set];
    const { count, size, entries } = normals;
    const covariances = span(0, count).map(() =>
      span(0, size).map(() => new Array<ParameterSummary | null>(size).fill(null)),
    );
    this.named('covariance', stage.wave).forEach((summary, at) => {
      const {
        cluster,
        variables: [i, j],
      } = entries[count * size + at];
      for (const k of cluster === undefined ? span(0, count) : [cluster])
        covariances[k][i][j] = covariances[k][j][i] = summary;
    });
    const waves = this.shares.filter((_, wave) => this.setOf(wave) === set);
    return {
      title: stage.wave === undefined ? '' : this.waveName(set),
      measures: this.panel.waves[set].measures,
      shares: waves[0].map((_, k) => mean(waves, (shares) => shares[k])!),
      means: rowsOf(this.named('mean', stage.wave), size),
      covariances,
    };
  }

  /** While a fit with covariates runs, it has neither sizes nor the units' probabilities to take shares from. */
  private carried(first: number[]): number[][] {
    const shares = [first];
    for (const [t, matrix] of this.moves.entries())
      shares.push(matrix[0].map((_, to) => sum(matrix, (row, from) => shares[t][from] * row[to].mean)));
    return shares;
  }
}

function rowsOf<T>(values: T[], width: number): T[][] {
  return span(0, values.length / width).map((row) => values.slice(row * width, (row + 1) * width));
}

/** Over the normal clusters of every wave that has the measure, so that standard scores show change over time. */
function overallScale(stages: Omit<FittedStage, 'scales'>[], measure: string): Scale {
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
