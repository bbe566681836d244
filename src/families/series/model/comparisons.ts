import { median, range } from 'd3-array';
import { mergeAnalysis } from '../../../analysis/merge';
import { clusterCounts } from '../../../analysis/schema';
import type { SeriesPanel } from '../../../data/panel';
import type { Comparison, Problem, Variant } from '../../../models/definition';
import { withoutCovariates } from '../../../models/membership/without-covariates';
import { counted } from '../../../text/wording';
import { parseTerm, termName } from '../options';
import { completeTerms, longestLag, termsOf, withoutTerms, type Role } from '../terms';

const MOST_LAGS = 4;
const MOST_CLUSTERS = 3;

/** Up to four, or the run's own if that is more, but leaving a typical series two thirds of its values. */
function ordersToTry({ analysis, panel }: Problem<SeriesPanel>): number[] {
  const length = median(range(panel.units), (unit) => panel.offsets[unit + 1] - panel.offsets[unit]) ?? 0;
  const most = Math.max(longestLag(termsOf(analysis)), Math.min(MOST_LAGS, Math.floor(length / 3)));
  return most < 2 ? [] : range(1, most + 1);
}

/** One run for each lag order, all on the same values, and again without covariates where the run has them. */
function lagGrid(
  run: Parameters<Comparison<SeriesPanel>['variants']>[0],
  role: Role,
  describe: (order: number) => string,
): Variant[] {
  const { analysis } = run;
  const orders = ordersToTry(run);
  const counts = clusterCounts(analysis);
  const clusters = counts.length > 1 ? counts : range(1, Math.max(MOST_CLUSTERS, Number(counts[0])) + 1);
  const others = completeTerms({
    ...analysis,
    ...withoutTerms(analysis, (name) => parseTerm(name).kind === 'outcome'),
  });
  const [without] = withoutCovariates.variants(run);
  const memberships = without
    ? [
        { words: ', with covariates', base: analysis },
        { words: ', without covariates', base: without.analysis },
      ]
    : [{ words: '', base: analysis }];
  return memberships.flatMap(({ words, base }) =>
    orders.map((order) => {
      const terms = {
        ...others,
        [role]: [...(others[role] ?? []), ...range(1, order + 1).map((lag) => termName(lag))],
      };
      // The inverse Wishart prior keeps its weight, but a matrix fits only the terms that it was given for.
      const { df, scale } = analysis.prior;
      const added = terms.cluster!.length - analysis.terms!.cluster!.length;
      const prior =
        df === undefined || added === 0
          ? {}
          : { df: df + added, scale: Array.isArray(scale) ? undefined : scale };
      const conditionOn = Math.max(analysis.conditionOn ?? 0, orders.length);
      return {
        label: describe(order) + words,
        analysis: mergeAnalysis(base, { terms, prior, clusters, conditionOn }),
      };
    }),
  );
}

const lagRole = ({ analysis }: Problem): Role =>
  termsOf(analysis).find(({ kind }) => kind === 'outcome')?.role ?? 'cluster';
const lags = (order: number): string => counted(order, 'lag');

export const lagOrders: Comparison<SeriesPanel> = {
  id: 'lags',
  title: 'Lag orders',
  help: 'Fits each lag order with several numbers of clusters, on the same values, so that marginal likelihoods can be compared.',
  variants: (run) => lagGrid(run, lagRole(run), lags),
};

export const sharedLags: Comparison<SeriesPanel> = {
  id: 'shared-lags',
  title: 'Lags that clusters share',
  help: 'The same grid, with lags that switch with the regime but are the same in every cluster.',
  variants: (run) =>
    lagRole(run) === 'cluster' ? lagGrid(run, 'switching', (order) => `${lags(order)}, shared`) : [],
};
