import type { Random } from '../math/random';
import { record, type Tally } from './acceptance';

/** The rule of Metropolis et al. (1953) and Hastings (1970). `logRatio` includes any correction for the proposal. */
export function accepts(logRatio: number, random: Random, tally: Tally): boolean {
  return record(tally, Math.log(random.uniform()) < logRatio);
}

/** The same rule for tight loops: a step uphill costs no random number. */
export function acceptsCheaply(logRatio: number, random: Random, tally: Tally): boolean {
  return record(tally, logRatio >= 0 || random.uniform() < Math.exp(logRatio));
}
