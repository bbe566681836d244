import { InputError, type Fix } from '../../../analysis/errors';
import { clusterCounts, type Analysis, type GuessedAnalysis } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import { isCovarianceMatrix } from '../../../math/linear-algebra';
import { leastSquares, triangle } from '../../../math/moments';
import { quoteAll } from '../../../text/wording';
import { MAX_LAG } from '../options';
import { completeTerms, conditionedValues, termsOf, withoutTerms } from '../terms';
import { Rows, type Design } from './design';

/** A share of variation below which a term counts as explained by others. */
const EXPLAINED = 1e-10;

function leaveOut(analysis: Analysis, name: string): Fix {
  return { label: `Leave out ${name}`, change: withoutTerms(analysis, (other) => other === name) };
}

/** Refuses terms that make no model, whatever the data. */
export function checkTerms(panel: SeriesPanel, analysis: GuessedAnalysis): void {
  const terms = termsOf(analysis);
  const { cluster = [], switching = [], pooled = [] } = completeTerms(analysis);
  for (const [j, term] of terms.entries()) {
    const refuse = (message: string): never => {
      throw new InputError(`The term "${term.name}" ${message}`, [leaveOut(analysis, term.name)]);
    };
    const isOutcome = term.kind === 'outcome' || (term.kind === 'column' && term.column === panel.outcome);
    if (terms.findIndex(({ name }) => name === term.name) < j)
      refuse('is listed twice. Give each term one role.');
    if (term.lag > MAX_LAG) refuse(`reaches too far back. The longest lag is ${MAX_LAG}.`);
    if (isOutcome && term.lag === 0)
      refuse('is the outcome itself. Use "lag1" for its value a period before.');
    if (isOutcome && term.kind === 'column') refuse(`is a lag of the outcome. Write it as "lag${term.lag}".`);
  }
  if (analysis.model !== 'switching' && switching.length > 0)
    throw new InputError(
      `"terms.switching" holds ${quoteAll(switching)}, but only the model switching has regimes.`,
      [
        {
          label: 'Pool these terms',
          change: { terms: { switching: undefined, pooled: [...pooled, ...switching] } },
        },
      ],
    );
  if (analysis.terms?.random?.length)
    throw new InputError(
      `"terms.random" is not read by the model ${analysis.model}. Remove it, or choose random-effects, where every term of "terms.cluster" is a unit's own.`,
      [{ label: 'Remove it', change: { terms: { random: undefined } } }],
    );
  if (terms.length === 0)
    throw new InputError('The model has no terms. Add "(intercept)" to "terms.cluster".');
  if (cluster.length + switching.length > 0) return;
  const isOneCluster = clusterCounts({ clusters: analysis.clusters ?? 1 }).every((count) => count === 1);
  if (analysis.model !== 'regression' || !(isOneCluster || analysis.errorVariance === 'cluster'))
    throw new InputError(
      'Every term is pooled, so nothing can differ between clusters. Move a term to "terms.cluster".',
      [
        {
          label: `Give each cluster its own ${pooled[0]}`,
          change: { terms: { cluster: pooled.slice(0, 1), pooled: pooled.slice(1) } },
        },
      ],
    );
}

/** The series that give the regression no row. */
export function unusableSeries(panel: SeriesPanel, analysis: GuessedAnalysis): Map<number, string> {
  checkTerms(panel, analysis);
  const rows = new Rows(panel, analysis);
  const needed = conditionedValues(analysis) + 1;
  const reasons = new Map<number, string>();
  rows.counts.forEach((count, unit) => {
    if (count > 0) return;
    let reason = `It is shorter than its lags: the model needs ${needed} values in a row.`;
    for (let at = panel.offsets[unit], run = 0; at < panel.offsets[unit + 1]; at++) {
      run = Number.isNaN(panel.values[at]) ? 0 : run + 1;
      if (run >= needed)
        reason = `It has no period with all its terms: "${rows.missingColumn(unit, at)?.name}" is missing.`;
    }
    reasons.set(unit, reason);
  });
  return reasons;
}

/** Refuses terms that repeat each other, and an outcome that they fit without error. */
export function checkRank(design: Design, analysis: GuessedAnalysis, outcomeVariance: number): void {
  const { terms, totals, width, positions } = design;
  // With too few rows every term repeats the others, and the prior decides.
  if (positions.length <= terms.length) return;
  for (const [j, { name }] of terms.entries()) {
    const { coefficients, squares } = leastSquares(totals, j);
    const own = totals[triangle(j) + j];
    if (squares > EXPLAINED * own) continue;
    const others = terms.filter(
      (_, i) => i < j && coefficients[i] ** 2 * totals[triangle(i) + i] > EXPLAINED * own,
    );
    throw new InputError(
      others.length === 0
        ? `The term "${name}" has the same value in every row, so its effect cannot be estimated. Leave it out.`
        : `The term "${name}" is collinear with ${quoteAll(others.map((other) => other.name))}, so their effects cannot be told apart. Leave one out.`,
      [leaveOut(analysis, name)],
    );
  }
  if (design.meanSquare(width - 1) <= 1e-20 * outcomeVariance)
    throw new InputError(
      `${quoteAll(terms.map(({ name }) => name))} ${terms.length === 1 ? 'fits' : 'fit'} "${design.panel.outcome}" without any error, as when no series ever changes. Choose another outcome, or leave a term out.`,
    );
}

/** Refuses an inverse Wishart prior that does not suit the terms with random effects. */
export function checkEffectPrior({ prior: { df, scale } = {} }: Analysis, names: string[]): void {
  const size = names.length;
  if (df !== undefined && df < size)
    throw new InputError(`"prior.df" is ${df}, but ${size} terms with random effects need at least ${size}.`);
  if (!Array.isArray(scale)) return;
  const reset: Fix = { label: 'Use the default scale', change: { prior: { scale: undefined } } };
  if (scale.length !== size || scale.some((row) => row.length !== size))
    throw new InputError(`"prior.scale" must have a row and a column for each of ${quoteAll(names)}.`, [
      reset,
    ]);
  if (!isCovarianceMatrix(scale))
    throw new InputError('"prior.scale" must be symmetric and positive definite.', [reset]);
}
