// Fits a panel simulated from Pamminger & Tüchler (2011, Tables 2 and 3), and holds the fit against those tables.
//   npx tsx replication/categorical.ts [UNITS]
import { greatest, rollup, sum } from 'd3-array';
import { readTable } from '../src/data/read';
import { inspect } from '../src/engine/inspect';
import { WOMENS_CAREERS } from '../src/examples/categorical';
import {
  CAREER_CLUSTERS,
  CAREER_LOGIT,
  PAPER_UNITS,
  womensCareersCsv,
} from '../src/examples/categorical/womens-careers';
import { fitProblem } from '../src/inference/fitting';
import { Posterior } from '../src/inference/posterior';
import { estimateOf } from '../src/math/estimate';
import { cheapestAssignment } from '../src/math/partitions';
import { normalQuantile } from '../src/math/special';
import { buildMixture } from '../src/models/mixture';

const FALSE_ALARM_RATE = 0.001;

const units = Number(process.argv[2] ?? PAPER_UNITS);
const table = await readTable(new Blob([womensCareersCsv(units)]), 'womens-careers.csv');
const { dataset, analysis } = inspect(table, WOMENS_CAREERS.analysis);
const problem = { panel: dataset.panel, analysis, clusters: CAREER_CLUSTERS.length };
const fit = await fitProblem(problem, { quick: true });
const posterior = new Posterior(fit, buildMixture(problem));

const cellsOf = (matrix: number[][]): { at: string[]; truth: number }[] =>
  matrix.flatMap((row, from) =>
    row.map((value, to) => ({ at: [`${from}`, `${to}`], truth: value / sum(row) })),
  );
const transition = (cluster: number, at: string[]): number =>
  posterior.indexOf({ name: 'transition', cluster: cluster + 1, at });

const fitted = cheapestAssignment(
  CAREER_CLUSTERS.map(({ matrix }) =>
    CAREER_CLUSTERS.map((_, k) =>
      sum(cellsOf(matrix), ({ at, truth }) => (fit.parameters[transition(k, at)].mean - truth) ** 2),
    ),
  ),
);

/** Against the fit's own baseline, which has none. */
function coefficientDraws(cluster: number, term: string): Float64Array {
  const index = posterior.indexOf({ name: 'logit', cluster: cluster + 1, at: [term] });
  return index < 0 ? posterior.draws(0).fill(0) : posterior.draws(index);
}

const checks = CAREER_CLUSTERS.flatMap(({ name, matrix }, k) => [
  ...cellsOf(matrix).map(({ at, truth }) => {
    const estimate = estimateOf(posterior.draws(transition(fitted[k], at)));
    return { table: 'transitions', name: `${name}, ${at.join(' to ')}`, truth, ...estimate };
  }),
  ...[...(k > 0 ? CAREER_LOGIT : [])].map(([term, truths]) => {
    const baseline = coefficientDraws(fitted[0], term);
    const estimate = estimateOf(coefficientDraws(fitted[k], term).map((draw, i) => draw - baseline[i]));
    return { table: 'logit', name: `${name}, ${term}`, truth: truths[k], ...estimate };
  }),
]).map((check) => ({ ...check, z: Math.abs(check.mean - check.truth) / check.sd }));

const limit = -normalQuantile(FALSE_ALARM_RATE / 2 / checks.length);
const recovered = checks.every(({ z }) => z < limit);
console.log(
  `${units} units. ${fit.assessment?.verdict.headline} Largest R-hat ${fit.assessment?.verdict.maxRhat?.toFixed(3)}.`,
);
console.table(
  Object.fromEntries(
    rollup(
      checks,
      (own) => ({
        values: own.length,
        'in the 95% interval': own.filter(({ truth, q025, q975 }) => q025 <= truth && truth <= q975).length,
        'largest error': Math.max(...own.map(({ mean, truth }) => Math.abs(mean - truth))).toPrecision(2),
        'largest error in sd': Math.max(...own.map(({ z }) => z)).toFixed(2),
        at: greatest(own, ({ z }) => z)?.name,
      }),
      (check) => check.table,
    ),
  ),
);
console.log(
  `${recovered ? 'Recovered: every' : 'Not recovered: not every'} value is within ${limit.toFixed(2)} sd.`,
);
process.exitCode = recovered ? 0 : 1;
