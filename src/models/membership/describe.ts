import type { CompleteAnalysis } from '../../analysis/schema';
import type { Setting } from '../setting';

const SIZE: Setting = {
  kind: 'number',
  path: 'prior.size',
  section: 'prior',
  label: 'Cluster size',
  help: 'As if each cluster had this many members before the data. Small values let clusters empty.',
  min: 0,
};

const DEVIANT_SIZE: Setting = {
  kind: 'number',
  path: 'prior.deviantSize',
  section: 'prior',
  label: 'Deviant cluster size',
  help: 'As if the deviant cluster had this many members before the data.',
  min: 0,
};

const STANDARD_VARIANCE: Setting = {
  kind: 'number',
  path: 'prior.logitStandardVariance',
  section: 'prior',
  label: 'Variance of standardised covariate effects',
  help: 'Of the change in log odds for one standard deviation of a covariate, or for a category.',
  min: 0,
};

const VARIANCE: Setting = {
  kind: 'number',
  path: 'prior.logitVariance',
  section: 'prior',
  label: 'Variance of covariate effects in their own units',
  help: 'Leave it empty to adapt to the covariates. The papers use 1.',
  min: 0,
};

const FORM: Setting = {
  kind: 'choice',
  path: 'prior.logitForm',
  section: 'prior',
  label: 'Form of the prior on covariate effects',
  help: 'Symmetric gives every pair of clusters the same variance.',
  options: [
    { value: 'symmetric', label: 'Symmetric' },
    { value: 'baseline', label: 'Against a baseline, as in the papers' },
  ],
};

/** A complete analysis has a form of the logit's prior wherever there are covariates, of whatever kind. */
const hasLogit = ({ prior }: CompleteAnalysis): boolean => prior.logitForm !== undefined;

export function membershipSettings(analysis: CompleteAnalysis): Setting[] {
  if (!hasLogit(analysis)) return analysis.deviant ? [SIZE, DEVIANT_SIZE] : [SIZE];
  return [...(analysis.prior.logitVariance === undefined ? [STANDARD_VARIANCE] : []), VARIANCE, FORM];
}

/** Sentences for a methods section. */
export function membershipMethods(analysis: CompleteAnalysis): string {
  const { size, deviantSize, logitVariance, logitStandardVariance, logitForm } = analysis.prior;
  if (!hasLogit(analysis))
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
  return `Membership followed a multinomial logit on the covariates (Pamminger & Tüchler 2011), estimated jointly with the clusters by Hamiltonian Monte Carlo. ${form}, ${scale}.`;
}
