import { Random } from '../../../math/random';
import { drawUnitSd, numbered } from './units';

/** The mean and standard deviation over units of each coefficient. */
const CLUBS = {
  poor: { intercept: [-0.45, 0.08], lag: [0.35, 0.1] },
  rich: { intercept: [0.02, 0.03], lag: [0.85, 0.05] },
};
const FIRST_YEAR = 2010;
const YEARS = 13;

/** Log income relative to the average. The poorer a region starts, the likelier it is to be in the poor club. */
export function convergenceClubsCsv(units = 144, seed = 1): string {
  const random = Random.from(seed);
  const rows = ['region,year,income,first_income,drawn_from'];
  for (let unit = 0; unit < units; unit++) {
    const first = 0.45 * random.normal() - 0.15;
    const club = random.uniform() < 1 / (1 + Math.exp(2 + 4 * first)) ? 'poor' : 'rich';
    const [intercept, lag] = Object.values(CLUBS[club]).map(([mean, sd]) => mean + sd * random.normal());
    const sd = drawUnitSd(0.05, random);
    for (let t = 0, income = first; t < YEARS; t++) {
      rows.push(
        [numbered('Region', unit, units), FIRST_YEAR + t, income.toFixed(3), first.toFixed(3), club].join(),
      );
      income = intercept + lag * income + sd * random.normal();
    }
  }
  return rows.join('\n');
}
