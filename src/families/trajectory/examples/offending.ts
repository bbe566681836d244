import { drawPoisson } from '../../../math/poisson';
import { Random } from '../../../math/random';
import { numbered } from '../../series/examples/units';

/** The yearly offences at the peak, its age, its width in years, and the chance of leaving after an interview. */
const KINDS = [
  { name: 'rare', peak: 0.15, age: 18, width: 12, leaving: 0.02 },
  { name: 'teenage', peak: 3, age: 16.5, width: 3, leaving: 0.03 },
  { name: 'persistent', peak: 4.5, age: 23, width: 7, leaving: 0.08 },
];
/** Of the kinds, without and with a risk in early childhood. */
const SHARES = [
  [0.68, 0.25, 0.07],
  [0.35, 0.33, 0.32],
];
const AT_RISK = 0.3;
const INTERVIEWS = 11;

/** Offences in the year before each interview. */
export function offendingCsv(units = 400, seed = 1): string {
  const random = Random.from(seed);
  const rows = ['person,age,offences,early_risk,drawn_from'];
  for (let unit = 0; unit < units; unit++) {
    const isAtRisk = random.uniform() < AT_RISK;
    const kind = KINDS[random.categorical(SHARES[Number(isAtRisk)])];
    for (let interview = 0; interview < INTERVIEWS; interview++) {
      const age = Number((10 + 2 * interview + 1.5 * random.uniform()).toFixed(1));
      const offences = drawPoisson(kind.peak * Math.exp(-(((age - kind.age) / kind.width) ** 2) / 2), random);
      rows.push([numbered('Person', unit, units), age, offences, isAtRisk ? 'yes' : 'no', kind.name].join());
      if (random.uniform() < kind.leaving) break;
    }
  }
  return rows.join('\n');
}
