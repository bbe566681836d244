import type { CompleteAnalysis } from '../../analysis/schema';
import { PAMMINGER_TUCHLER } from '../../text/citations';
import { phrase, type Phrase } from '../../text/phrase';

export function membershipMethods(analysis: CompleteAnalysis): Phrase {
  const { size, deviantSize, logitVariance, logitStandardVariance, logitForm } = analysis.prior;
  if (logitForm === undefined)
    return analysis.deviant
      ? `The cluster sizes had a Dirichlet prior with parameter ${size}, and ${deviantSize} for the deviant cluster.`
      : `The cluster sizes had a symmetric Dirichlet prior with parameter ${size}.`;
  const normal = `normal prior with mean 0 and variance ${logitVariance ?? logitStandardVariance}`;
  const form =
    logitForm === 'baseline'
      ? `Each coefficient against a baseline cluster, which was equally likely to be any, had an independent ${normal}`
      : `Each coefficient between any two clusters had a ${normal}`;
  const scale =
    logitVariance === undefined
      ? 'with all terms centred and those other than indicators scaled to unit variance'
      : "on the covariates' own scales";
  return phrase`Membership followed a multinomial logit on the covariates (${PAMMINGER_TUCHLER}), estimated jointly with the clusters by Hamiltonian Monte Carlo. ${form}, ${scale}.`;
}
