import { InputError } from '../../../analysis/errors';
import type { GuessedAnalysis, Prior } from '../../../analysis/schema';
import type { TermPrior } from '../options';
import type { SeriesPanel } from '../../../data/panel';
import { evenlySpaced, quantileOfSorted } from '../../../math/estimate';
import { checkEffectPrior, checkRank, checkTerms } from './checks';
import { Design, Rows } from './design';
import { leastSquares } from '../../../math/moments';
import { completeTerms, priorOfTerm } from '../terms';

const LAG_SD = 1;
/** In standard deviations of the outcome, for one of the term. */
const COEFFICIENT_SD = 2;
/** In residual standard deviations, for one of the term. */
const SPREAD = 0.5;

const EXTRA_DF = 3;

const MOST_UNITS = 2000;

const rounded = (value: number): number => Number(value.toPrecision(3));

interface Spread {
  mean: number;
  sd: number;
}

/** To a hundredth of the standard deviation or so, since defaults are shown and should be easy to read. */
function roundedMean({ mean, sd }: Spread): number {
  if (sd === 0) return mean;
  const digits = Math.floor(Math.log10(Math.abs(mean))) - Math.floor(Math.log10(sd)) + 3;
  return digits < 1 ? 0 : Number(mean.toPrecision(Math.min(17, digits)));
}

/** Of each term and then the outcome, by Welford's recurrence. */
function spreadsOf(rows: Rows): Spread[] {
  const [values, none, means, squares] = [0, 1, 2, 3].map(() => new Float64Array(rows.width));
  const count = rows.positions.length;
  for (let row = 0; row < count; row++) {
    rows.read(row, none, values);
    for (let j = 0; j < rows.width; j++) {
      const step = values[j] - means[j];
      means[j] += step / (row + 1);
      squares[j] += step * (values[j] - means[j]);
    }
  }
  return Array.from(means, (mean, j) => ({ mean, sd: Math.sqrt(squares[j] / count) }));
}

/** The median residual variance of the units' own fits, which differences between clusters do not inflate. */
function typicalVariance(design: Design): number {
  const pooled = design.meanSquare(design.width - 1);
  const variances = Array.from(evenlySpaced(design.counts.length, MOST_UNITS)).flatMap((unit) => {
    const { squares, rank } = leastSquares(design.momentsOf(unit), design.width - 1);
    return design.counts[unit] > rank && squares > 1e-16 * pooled
      ? [squares / (design.counts[unit] - rank)]
      : [];
  });
  return variances.length > 0 ? quantileOfSorted(Float64Array.from(variances).sort(), 0.5) : pooled;
}

/** Fills in the options, and priors that follow the location and scale of the outcome and of each term. */
export function completeSeries(panel: SeriesPanel, guessed: GuessedAnalysis): GuessedAnalysis {
  checkTerms(panel, guessed);
  const given = guessed.prior ?? {};

  const analysis = { ...guessed, terms: completeTerms(guessed) };

  const rows = new Rows(panel, { ...analysis, prior: {} });
  const spreads = spreadsOf(rows);
  const outcome = spreads[rows.width - 1];
  if (!(outcome.sd > 0))
    throw new InputError(
      `"${panel.outcome}" has the same value wherever it can be modelled, so there is nothing to cluster. Choose another outcome.`,
    );
  if (spreads.some(({ mean, sd }) => !(Math.abs(mean) + sd < 1e60 && (sd === 0 || sd > 1e-60))))
    throw new InputError(
      `"${panel.outcome}" or a regressor is too large or too small to be squared safely. Change its units.`,
    );

  const centres = rows.terms.map(({ name, kind }, j) => ({
    term: name,
    center: priorOfTerm(name, given).center ?? roundedMean(kind === 'intercept' ? outcome : spreads[j]),
  }));
  const design = new Design(panel, { ...analysis, prior: { terms: centres } });
  checkRank(design, analysis, outcome.sd ** 2);

  // Without an intercept, a term must also account for the outcome's distance from zero.
  const hasIntercept = rows.terms.some(({ kind }) => kind === 'intercept');
  const sizeOf = ({ mean, sd }: Spread): number => (hasIntercept ? sd : Math.hypot(mean, sd)) || 1;
  const hasEffects = analysis.model === 'random-effects';
  const isTooShort = design.positions.length <= rows.terms.length;
  const residualSd = isTooShort ? outcome.sd : Math.sqrt(design.meanSquare(rows.width - 1));
  const terms = rows.terms.map(({ name, kind, role }, j): TermPrior => {
    const {
      sd = kind === 'outcome' ? LAG_SD : rounded((COEFFICIENT_SD * sizeOf(outcome)) / sizeOf(spreads[j])),
      spread = rounded((SPREAD * residualSd) / sizeOf(spreads[j])),
    } = priorOfTerm(name, given);
    return {
      ...centres[j],
      ...(given.coefficientSd === undefined && { sd }),
      ...(hasEffects && role === 'cluster' && given.scale === undefined && { spread }),
    };
  });

  const own = analysis.terms.cluster ?? [];
  if (hasEffects) checkEffectPrior(analysis, own);
  const prior: Prior = {
    varianceScale: rounded((isTooShort ? outcome.sd ** 2 : typicalVariance(design)) / 2),

    ...(hasEffects && { df: own.length + EXTRA_DF }),
    ...given,
    terms,
  };
  return { ...analysis, prior };
}
