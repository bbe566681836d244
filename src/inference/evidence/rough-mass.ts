import { mean } from '../../math/estimate';
import type { Random } from '../../math/random';
import { logLabellings } from '../../models/labels';
import type { Mixture } from '../../models/mixture';
import type { Draws } from '../fit';
import { statesOf } from '../posterior';
import { fitProposal, Proposal } from './proposal';

/** From a few dozen draws, taken as independent in every coordinate: enough to tell which modes are hopeless. */
export function roughLogMass(mixture: Mixture, draws: Draws, random: Random): number {
  const { domains } = mixture;
  const states = statesOf(draws);
  const proposal = new Proposal(domains, fitProposal(domains, states, random, false), random);
  const logMass = mean(
    states.map(
      (state, draw) => draws.logLikelihoods[draw] + mixture.logPrior(state) - proposal.logDensity(state),
    ),
  );
  return Number.isFinite(logMass) ? logMass + logLabellings(mixture.labelSets) : -Infinity;
}
