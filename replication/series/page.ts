import { maxIndex, mean, range } from 'd3-array';
import { variance } from '../../src/math/estimate';
import { CLUSTERS, DRAWS_A_UNIT, SAMPLER, type Measures } from './measure';
import { FITTED_PERIODS, HORIZON, reactionsOf, SCENARIOS, UNITS, VARIANTS, type Scenario } from './panels';
import { PUBLISHED } from './published';

/** Panels × numbers of clusters. */
type Study = Measures[][];

const MIXTURES = CLUSTERS.slice(1);

/** The ratio of two means over the same panels, with its standard error by the delta method. */
function ratioOf(
  study: Study,
  clusters: number,
  error: (measures: Measures) => number,
): { ratio: number; se: number } {
  const [own, pooled] = [clusters - 1, 0].map((k) => study.map((fits) => error(fits[k])));
  const ratio = mean(own)! / mean(pooled)!;
  return {
    ratio,
    se: Math.sqrt(variance(own.map((value, i) => value - ratio * pooled[i])) / own.length) / mean(pooled)!,
  };
}

const estimation = (study: Study, clusters: number): ReturnType<typeof ratioOf> =>
  ratioOf(study, clusters, (fit) => fit.estimation);
const forecasting = (study: Study, clusters: number): ReturnType<typeof ratioOf> =>
  ratioOf(study, clusters, (fit) => mean(fit.forecast)!);
const chosen = (study: Study, clusters: number): number =>
  mean(study, (fits) => Number(maxIndex(fits, (fit) => fit.logEvidence) === clusters - 1))!;
const withError = ({ ratio, se }: ReturnType<typeof ratioOf>): string =>
  `${ratio.toFixed(3)} ± ${se.toFixed(3)}`;
const reactions = (scenario: Scenario): string =>
  reactionsOf(scenario)
    .map((value) => value.toFixed(2))
    .join(', ');

function markdown(rows: (string | number)[][]): string {
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |`);
  return [lines[0], `|${rows[0].map(() => '---').join('|')}|`, ...lines.slice(1)].join('\n');
}

/** `studies` holds one for each of `SCENARIOS`, and then one for each of `VARIANTS`. */
export function seriesPage(studies: Study[]): string {
  const head = ['Q', ...SCENARIOS.map(({ heterogeneity }) => heterogeneity)];
  const row = (name: string, ours: (study: Study) => string, theirs: number[]): string[] => [
    name,
    ...theirs.map((value, s) => `${ours(studies[s])} (${value})`),
  ];
  const coverages = studies.map((study) => 100 * mean(study, (fits) => fits[2].coverage)!);

  return `# Replication: clustering time series

The simulation study of Frühwirth-Schnatter & Kaufmann (2004, §5.2), rerun through panelmix's reader, sampler and
forecasts. \`npm run replicate -- time-series\` writes this page. **In each table the published figure stands in brackets.**

## Design

Each of ${studies[0].length} simulated panels a scenario has ${UNITS} series y = 3.5 + 0.3 lag1 + β z + error. The error has
variance 0.1; z is normal, common to the units and drawn anew for each panel. Three groups hold 10%, 60% and 30% of the units, and
their β have mean −0.45 and variance Q. ${FITTED_PERIODS} periods are fitted with K = 1 to 4 clusters, and ${HORIZON} more are forecast.

Fits use \`regression\` with normal errors, the default priors and the mode search, one chain of ${SAMPLER.warmup} warm-up sweeps and
${SAMPLER.draws} draws, and ${DRAWS_A_UNIT} of these for each unit's errors. The paper states no priors.

The paper leaves two things open. The last section shows what hangs on each.

- **The size of z.** Its text gives z a variance of 0.1. But its row D, put into its eq. 29, has z² sum to 4/3 in every
  scenario, which over 20 periods is a mean square of 0.067. We follow D: z is scaled to that sum over the fitted periods,
  and has variance 0.067 after them.
- **The groups' β.** It gives Q, and says that the large group lies nearest to the mean and the small one farthest. We put
  the small group 4 times as far below the mean as the medium group lies above it: β = ${reactions(SCENARIOS.at(-1)!)} at Q = 0.3.
  We chose 4 because, with known parameters, it comes near the last three columns of the published Table 1. So the
  agreement there is partly by construction.

## Table 1: error in the units' β, as a ratio to overall pooling

${markdown([head, ...MIXTURES.map((k) => row(`K = ${k}`, (study) => estimation(study, k).ratio.toPrecision(3), PUBLISHED.estimation[k - 2]))])}

COMMENT1

## Table 2: forecast error, as a ratio to overall pooling

${markdown([
  head,
  ...MIXTURES.flatMap((k) =>
    range(HORIZON).map((h) =>
      row(
        `K = ${k}, step ${h + 1}`,
        (study) => ratioOf(study, k, (fit) => fit.forecast[h]).ratio.toFixed(3),
        PUBLISHED.forecast[k - 2][h],
      ),
    ),
  ),
])}

COMMENT2

With K = 3, the 90% forecast intervals held between ${Math.min(...coverages).toFixed(1)}% and ${Math.max(...coverages).toFixed(1)}% of the values of each scenario.

## Table 3: how often the marginal likelihood chooses each K

${markdown([head, ...CLUSTERS.map((k) => row(`K = ${k}`, (study) => chosen(study, k).toFixed(2), PUBLISHED.chosen[k - 1]))])}

COMMENT3

## How much hangs on our choices

All rows have Q = 0.3. Ratios are given with their standard error over panels, and forecasts are averaged over the steps.

${markdown([
  ['Design', 'β', 'Estimation, K = 2', 'Estimation, K = 3', 'Forecast, K = 3', 'K = 3 chosen'],
  ...[{ ...SCENARIOS.at(-1)!, name: 'As above' }, ...VARIANTS].map((scenario, s) => {
    const study = studies[SCENARIOS.length - 1 + s];
    return [
      scenario.name,
      reactions(scenario),
      ...[estimation(study, 2), estimation(study, 3), forecasting(study, 3)].map(withError),
      chosen(study, 3).toFixed(2),
    ];
  }),
])}

COMMENT4
`;
}
