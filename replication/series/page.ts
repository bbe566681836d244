import { maxIndex, mean, range } from 'd3-array';
import { variance } from '../../src/math/estimate';
import { CLUSTERS, DRAWS_A_UNIT, SAMPLER, type Measures } from './measure';
import { FITTED_PERIODS, HORIZON, reactionsOf, SCENARIOS, UNITS } from './panels';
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
const reactions = (scenario: number): string =>
  reactionsOf(scenario)
    .map((value) => value.toFixed(2))
    .join(', ');

function markdown(rows: (string | number)[][]): string {
  const lines = rows.map((cells) => `| ${cells.join(' | ')} |`);
  return [lines[0], `|${rows[0].map(() => '---').join('|')}|`, ...lines.slice(1)].join('\n');
}

/** `studies` holds one for each of `SCENARIOS`. */
export function seriesPage(studies: Study[]): string {
  const head = ['Q', ...SCENARIOS];
  const row = (name: string, ours: (study: Study) => string, theirs: number[]): string[] => [
    name,
    ...theirs.map((value, s) => `${ours(studies[s])} (${value})`),
  ];
  const coverage = 100 * mean(studies.flat(), (fits) => fits[2].coverage)!;

  return `# Replication: clustering time series

The simulation study of Frühwirth-Schnatter & Kaufmann (2004, §5.2), rerun through panelmix's reader, sampler and
forecasts. \`npm run replicate -- time-series\` writes this page. **In each table the published figure stands in brackets.**

## Design

Each of ${studies[0].length} simulated panels a scenario has ${UNITS} series y = 3.5 + 0.3 lag1 + β z + error. The error has
variance 0.1; z is normal, common to the units and drawn anew for each panel. Three groups hold 10%, 60% and 30% of the units, and
their β have mean −0.45 and variance Q. ${FITTED_PERIODS} periods are fitted with K = 1 to 4 clusters, and ${HORIZON} more are forecast.

Fits use \`regression\` with normal errors, the default priors and the mode search, one chain of ${SAMPLER.warmup} warm-up sweeps and
${SAMPLER.draws} draws, and ${DRAWS_A_UNIT} of these for each unit's errors. The paper states no priors.

The paper leaves two things open.

- **The size of z.** Its text gives z a variance of 0.1. But its row D, put into its eq. 29, has z² sum to 4/3 in every
  scenario, which over 20 periods is a mean square of 0.067. We follow D: z is scaled to that sum over the fitted periods,
  and has variance 0.067 after them.
- **The groups' β.** It gives Q, and says that the large group lies nearest to the mean and the small one farthest. We put
  the small group 4 times as far below the mean as the medium group lies above it: β = ${reactions(SCENARIOS.at(-1)!)} at Q = 0.3.
  We chose 4 because, with known parameters, it comes near the last three columns of the published Table 1. So the
  agreement there is partly by construction.

## Table 1: error in the units' β, as a ratio to overall pooling

${markdown([head, ...MIXTURES.map((k) => row(`K = ${k}`, (study) => estimation(study, k).ratio.toPrecision(3), PUBLISHED.estimation[k - 2]))])}

The pattern is the paper's: clustering loses without heterogeneity, breaks even at a small Q, and gains a great deal at a
large one. At Q = 0.3 and K = 3 the ratio is ${withError(estimation(studies.at(-1)!, 3))} (standard error over panels). The differences:

- We break even later, near Q = 0.05 against the paper's 0.02. With known parameters the ratio there would already be 0.87
  under our z, so the paper's panels told the groups apart more easily than its row D suggests.
- At Q = 0 we lose less. There the ratio is that of two tiny errors, and depends on how far the prior lets a spare cluster stray.
- At Q = 0.3 two clusters beat three, where the paper has it the other way round. Our two larger groups lie close together, and
  the errors are averaged over draws, so that a draw in the wrong one of them costs more than merging the two.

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

As in the paper, clustering costs nothing to speak of where it is not needed, and gains with Q. Over the four steps at Q = 0.3 and K = 3
the ratio is ${withError(forecasting(studies.at(-1)!, 3))}, a little more gain than the published 0.855. It is close to 0.1 / (0.1 + Q z²), and so hangs on
the size of z: that gives 0.83 for our z, and would give 0.77 for a variance of 0.1. The steps differ by chance, as all units share one z.

With K = 3, the 90% forecast intervals held ${coverage.toFixed(1)}% of the values.

## Table 3: how often the marginal likelihood chooses each K

${markdown([head, ...CLUSTERS.map((k) => row(`K = ${k}`, (study) => chosen(study, k).toFixed(2), PUBLISHED.chosen[k - 1]))])}

The marginal likelihood keeps to one cluster where pooling is best, and leaves it at about the same Q as in the paper. It is slower to
take up the third cluster, again because our two larger groups are close. It seldom takes a fourth, which the paper does in
29% of the panels at Q = 0.3; that depends on the priors, which the paper does not state.
`;
}
