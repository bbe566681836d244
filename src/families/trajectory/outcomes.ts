import type { Analysis } from '../../analysis/schema';
import type { CurvePanel } from '../../data/panel';
import type { DistributionName } from './options';

/** What a complete analysis says of one outcome. */
export interface OutcomeSpec {
  index: number;
  name: string;
  distribution: DistributionName;
  /** Infinite where there is none. */
  floor: number;
  ceiling: number;
  hasExtraZeros: boolean;
  /** The column's name, for a count that has one. */
  exposure?: string;
  /** Of a binary or ordinal outcome, from the lowest up, and what the file calls them. */
  values: number[];
  valueNames: string[];
  center: number;
  sd: number;
  varianceScale: number;
  /** What the names of its parameters begin with: its own name, where there are several outcomes. */
  at: string[];
}

export const isCount = (distribution?: DistributionName): boolean =>
  distribution === 'poisson' || distribution === 'negative-binomial';

export const isScale = (distribution?: DistributionName): boolean =>
  distribution === 'binary' || distribution === 'ordinal';

export const hasErrorVariance = (distribution?: DistributionName): boolean =>
  distribution === 'normal' || distribution === 'log-normal';

/** Of a key that holds one value for all outcomes, or one for each. */
export function ofOutcome<Value>(value: Value | Value[] | undefined, index: number): Value | undefined {
  return Array.isArray(value) ? value[index] : value;
}

export function outcomeSpecs({ outcomes }: Pick<CurvePanel, 'outcomes'>, analysis: Analysis): OutcomeSpec[] {
  return outcomes.map(({ name, levels }, index) => {
    const distribution = ofOutcome(analysis.distribution, index)!;
    const censor = distribution === 'normal' ? ofOutcome(analysis.censor, index) : undefined;
    const prior = analysis.prior?.outcomes?.find(({ outcome }) => outcome === name);
    const values = analysis.outcomeValues?.find(({ outcome }) => outcome === name)?.values ?? [];
    return {
      index,
      name,
      distribution,
      floor: censor?.min ?? -Infinity,
      ceiling: censor?.max ?? Infinity,
      hasExtraZeros: isCount(distribution) && ofOutcome(analysis.zeroInflated, index) === true,
      exposure: isCount(distribution) ? analysis.exposure : undefined,
      values,
      valueNames: values.map((value) => levels?.[value] ?? String(value)),
      center: prior?.center ?? 0,
      sd: prior?.sd ?? 1,
      varianceScale: analysis.prior?.varianceScale ?? prior?.varianceScale ?? 1,
      at: outcomes.length > 1 ? [name] : [],
    };
  });
}

export const isCensored = ({ floor, ceiling }: OutcomeSpec): boolean =>
  floor > -Infinity || ceiling < Infinity;

/** The exposure at each visit. None where the outcome has none. */
export const exposuresOf = (
  { regressors }: CurvePanel,
  { exposure }: Pick<OutcomeSpec, 'exposure'>,
): Float64Array | undefined => regressors.find(({ name }) => name === exposure)?.values;

export const termsByRole = ({ terms }: Analysis): Record<'cluster' | 'pooled' | 'random', string[]> => ({
  cluster: terms?.cluster ?? [],
  pooled: terms?.pooled ?? [],
  random: terms?.random ?? [],
});
