import { mean } from 'd3-array';
import type { Fix } from '../../../analysis/errors';
import { formatNumber } from '../../../text/numbers';
import { isMade, isMissed, worstMiss, type Check } from '../../../views/predictive-check';
import type { Misfit, ViewContext } from '../../../views/view';
import { INTERCEPT } from '../../series/options';
import type { TrajectoryModel } from '../model/trajectory-model';
import { POWERS, SPLINE } from '../options';
import { isCount, termsByRole } from '../outcomes';

/** Of the stretches of time, a few lie outside by chance. */
const MOST_OUTSIDE = 1 / 3;
/** The gaps that matter: in a share, in a correlation, and in standard deviations of the outcome. */
const MARGINS = { atEnds: 0.05, correlations: 0.1, means: 0.2, sds: 0.2 };

type Key = keyof typeof MARGINS;
type Context = ViewContext<TrajectoryModel>;

function fixFor(key: Key, isAbove: boolean, { run: { analysis }, model }: Context): Fix | undefined {
  const { cluster, random } = termsByRole(analysis);
  const [{ spec }, ...others] = model.outcomes;
  if (key === 'correlations' && isAbove && random.length === 0)
    return { label: 'Give each unit a level of its own', change: { terms: { random: [INTERCEPT] } } };
  if (
    key === 'atEnds' &&
    isAbove &&
    isCount(spec.distribution) &&
    others.length === 0 &&
    !analysis.zeroInflated
  )
    return { label: 'Allow extra zeros', change: { zeroInflated: true } };
  const next = POWERS.find((power) => !cluster.includes(power));
  if (key === 'means' && next && !cluster.includes(SPLINE))
    return { label: 'Allow the curves another bend', change: { terms: { cluster: [...cluster, next] } } };
  return undefined;
}

/** The first statistic, from the means on, that the model misses at many times and by much. */
export function misfitOfCurves(
  statistics: { key: Key; name: string; checks: Check[] }[],
  context: Context,
): Misfit | undefined {
  const spreads = statistics.find(({ key }) => key === 'sds')?.checks;
  // A yes-or-no outcome has a standard deviation of a half at most.
  const sd = (spreads && mean(spreads, ({ observed }) => observed)) ?? 0.5;
  for (const { key, name, checks } of statistics) {
    const made = checks.filter(isMade);
    const missed = made.filter(isMissed);
    const worst = worstMiss(made, () => MARGINS[key] * (key === 'means' || key === 'sds' ? sd : 1));
    if (!worst || missed.length <= MOST_OUTSIDE * made.length) continue;
    const { observed, simulated } = worst;
    return {
      message: `The model misses the ${name.toLowerCase()} at ${missed.length} of ${made.length} times. At worst it is ${formatNumber(observed)} in the data, and ${formatNumber(simulated.mean)} in the model.`,
      fix: fixFor(key, observed > simulated.mean, context),
    };
  }
  return undefined;
}
