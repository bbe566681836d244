import { Random } from '../../../math/random';
import { drawUnitSd, numbered } from './units';

/** Table 6 of Frühwirth-Schnatter & Kaufmann (2004). Each pair is the low regime, then the high. */
const GROUPS = [
  { name: 'short cycles', members: 14, intercept: [-0.91, 0.66], lag: [-0.08, -0.28], stay: [0.71, 0.78] },
  { name: 'long upswings', members: 7, intercept: [-1.42, 0.24], lag: [0.3, 0.26], stay: [0.67, 0.92] },
];
const FIRST_YEAR = 2000;
const QUARTERS = 100;

/** Growth rates less their mean. The column `regime` holds the truth. */
export function businessCyclesCsv(seed = 1): string {
  const random = Random.from(seed);
  const paths = GROUPS.map(({ stay }) => {
    let regime = 1;
    return Array.from(
      { length: QUARTERS },
      () => (regime = random.uniform() < stay[regime] ? regime : 1 - regime),
    );
  });
  const groupOf = GROUPS.flatMap(({ members }, group) => new Array<number>(members).fill(group));
  const rows = ['economy,quarter,growth,drawn_from,regime'];
  random.permutation(groupOf.length).forEach((place, unit) => {
    const { name, intercept, lag } = GROUPS[groupOf[place]];
    const sd = drawUnitSd(0.9, random);
    let growth = 0;
    paths[groupOf[place]].forEach((regime, t) => {
      growth = intercept[regime] + lag[regime] * growth + sd * random.normal();
      const quarter = `${FIRST_YEAR + Math.floor(t / 4)}Q${(t % 4) + 1}`;
      rows.push(
        [
          numbered('Economy', unit, groupOf.length),
          quarter,
          growth.toFixed(2),
          name,
          regime ? 'high' : 'low',
        ].join(),
      );
    });
  });
  return rows.join('\n');
}
