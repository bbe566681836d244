import type { Fix } from '../../../analysis/errors';
import { formatPercent } from '../../../text/numbers';
import { listed, quote } from '../../../text/wording';
import { isMade, isMissed, missesInWords, worstMiss, type Check } from '../../../views/predictive-check';
import type { Misfit, ViewContext } from '../../../views/view';
import { DIRICHLET, isExtended, MARKOV } from '../options';
import { findBreaks } from '../statistics/breaks';
import type { CategoricalModel } from '../statistics/matrix-draws';

/** A gap in a share that matters. */
const MARGIN = 0.05;
/** Of many shares, a few lie outside by chance. */
const MOST_OUTSIDE = 0.2;
/** A second-order chain needs series of this length, and about so many moves for each of its cells. */
const SECOND_ORDER = { periods: 5, movesOfCell: 5 };

type Context = ViewContext<CategoricalModel>;

const gapInWords = ({ observed, simulated }: Check): string =>
  `${formatPercent(observed)} in the data, and ${formatPercent(simulated.mean)} in the model`;

function breaksFix({ run: { analysis }, panel }: Context): Fix | undefined {
  const hasOneMatrix = analysis.varyBy === undefined && !analysis.breaks?.length;
  const breaks = analysis.model === MARKOV.name && hasOneMatrix ? findBreaks(panel) : [];
  return breaks.length > 0
    ? { label: `Let the moves change in ${listed(breaks)}`, change: { breaks } }
    : undefined;
}

/** `shares` are states × periods, and `periods` their names. */
export function misfitOfShares(shares: Check[][], periods: string[], context: Context): Misfit | undefined {
  const checks = shares
    .flatMap((ofState, state) => ofState.map((check, at) => ({ ...check, state, period: periods[at] })))
    .filter(isMade);
  const worst = worstMiss(checks, () => MARGIN);
  if (!worst || checks.filter(isMissed).length < MOST_OUTSIDE * checks.length) return undefined;
  const period = /^\d{1,3}$/.test(worst.period) ? `period ${worst.period}` : worst.period;
  const state = context.panel.states[worst.state];
  return {
    message: `The model misses how the states change over time: ${missesInWords(checks, 'shares')} The share of ${quote(state)} in ${period} is ${gapInWords(worst)}.`,
    fix: breaksFix(context),
  };
}

function spellsFix({ run: { analysis }, panel, model }: Context, isOfUnits: boolean): Fix | undefined {
  if (analysis.model !== MARKOV.name || analysis.order === 2) return undefined;
  if (isOfUnits && !isExtended(analysis))
    return { label: 'Let each unit have ways of its own', change: { model: DIRICHLET.name } };
  const isEnough =
    model.observations >= SECOND_ORDER.periods * panel.units &&
    model.observations >= SECOND_ORDER.movesOfCell * model.layout.cells * panel.states.length;
  return isEnough ? { label: 'Let moves depend on the last two states', change: { order: 2 } } : undefined;
}

export function misfitOfSpells(
  { spells, changes }: Record<'spells' | 'changes', (Check & { label: string })[]>,
  context: Context,
): Misfit | undefined {
  const worst = worstMiss([...spells, ...changes], () => MARGIN);
  if (!worst) return undefined;
  const isOfUnits = changes.includes(worst);
  const plural = worst.label === '1' ? '' : 's';
  const message = isOfUnits
    ? `The model misses how often units move: those with ${worst.label} change${plural} of state are ${gapInWords(worst)}.`
    : `The model misses how long states last: spells of ${worst.label} period${plural} are ${gapInWords(worst)}.`;
  return { message, fix: spellsFix(context, isOfUnits) };
}
