import { Random } from '../../../math/random';
import { drawUnitSd, numbered } from './units';

const KINDS = [
  { name: 'industrial', share: 0.5, intercept: 1.2, lag: 0.3, oil: -0.06 },
  { name: 'catching up', share: 0.3, intercept: 2, lag: 0.6, oil: -0.02 },
  { name: 'oil exporting', share: 0.2, intercept: 1.5, lag: 0.1, oil: 0.1 },
];
const FIRST_YEAR = 1995;
const YEARS = 30;
/** The change of the oil price, in per cent, in the years after the last. */
const SCENARIO = [25, 10, -15, 0];

/** Some regions enter late. Rows for the scenario's years have the regressor but no outcome. */
export function regionalGrowthCsv(units = 150, seed = 1): string {
  const random = Random.from(seed);
  const oil = [...Array.from({ length: YEARS }, () => Math.round(18 * random.normal())), ...SCENARIO];
  const rows = ['region,year,growth,oil_change,drawn_from'];
  for (let unit = 0; unit < units; unit++) {
    const kind = KINDS[random.categorical(KINDS.map(({ share }) => share))];
    const sd = drawUnitSd(1.1, random);
    const entry = random.uniform() < 0.2 ? random.integer(15) : 0;
    let growth = kind.intercept / (1 - kind.lag);
    oil.forEach((change, t) => {
      growth = kind.intercept + kind.lag * growth + kind.oil * change + sd * random.normal();
      if (t >= entry)
        rows.push(
          [
            numbered('Region', unit, units),
            FIRST_YEAR + t,
            t < YEARS ? growth.toFixed(2) : '',
            change,
            kind.name,
          ].join(),
        );
    });
  }
  return rows.join('\n');
}
