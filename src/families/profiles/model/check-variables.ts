import { range } from 'd3-array';
import { InputError, type Fix } from '../../../analysis/errors';
import type { GuessedAnalysis } from '../../../analysis/schema';
import { cholesky, solveLower, solveUpper } from '../../../math/linear-algebra';
import { quoteAll } from '../../../text/wording';
import { formOf } from '../options';
import { atWave, gapPatterns, observedValues, selectRows, type Stage } from '../stage';
import { correlationsOf } from '../statistics/standardise';

/** A variable is a copy of others where they leave less than this share of its variance unexplained. */
const LEAST_OWN_VARIANCE = 1e-9;
/** With fewer complete rows to spare, variables can be collinear by chance. */
const SPARE_ROWS = 10;
const LEAST_PART = 1e-4;
/** Squares of values beyond these leave the range of floating point. */
const LEAST_SPREAD = 1e-100;
const MOST_SPREAD = 1e100;

function leaveOut({ variables, wave }: Stage, variable: number, { columns }: GuessedAnalysis): Fix[] {
  if (variables.length === 1) return [];
  const name = variables[variable];
  const change = columns.waves
    ? {
        waves: columns.waves.map((names, t) =>
          wave === undefined || wave === t + 1 ? names.toSpliced(variable, 1) : names,
        ),
      }
    : { outcome: columns.outcome?.filter((other) => other !== name) };
  return [{ label: `Leave out "${name}"`, change: { columns: change } }];
}

function spreadFault(observed: Float64Array): string | null {
  if (observed.length === 0) return 'has no values';
  const spread = observed.reduce((most, value) => Math.max(most, Math.abs(value - observed[0])), 0);
  if (spread === 0) return `is ${observed[0]} for every unit that has it, so it cannot tell clusters apart`;
  return spread < LEAST_SPREAD || spread > MOST_SPREAD
    ? `varies by ${spread.toPrecision(1)}, which is beyond what can be computed with`
    : null;
}

/** The first variable that earlier ones determine on the complete rows, with those that it follows from. */
function firstCopy(stage: Stage): { variable: number; sources: number[] } | null {
  const size = stage.variables.length;
  const rows = gapPatterns(stage).find(({ missing }) => missing.length === 0)?.rows ?? [];
  if (rows.length < size + SPARE_ROWS) return null;
  const correlations = correlationsOf(selectRows(stage, rows));
  for (let variable = 1; variable < size; variable++) {
    const root = new Float64Array(variable ** 2).map(
      (_, at) => correlations[Math.floor(at / variable) * size + (at % variable)],
    );
    const weights = correlations.slice(variable * size, variable * size + variable);
    cholesky(root, variable, root);
    solveLower(root, variable, weights);
    if (weights.reduce((left, weight) => left - weight ** 2, 1) > LEAST_OWN_VARIANCE) continue;
    solveUpper(root, variable, weights);
    return { variable, sources: range(variable).filter((j) => Math.abs(weights[j]) > LEAST_PART) };
  }
  return null;
}

/** Refuses variables that have no spread of their own: every cluster would be flat along them. */
export function checkVariables(stage: Stage, analysis: GuessedAnalysis): void {
  const { variables } = stage;
  variables.forEach((name, j) => {
    const fault = spreadFault(observedValues(stage, j));
    if (fault)
      throw new InputError(`"${name}"${atWave(stage)} ${fault}. Leave it out.`, leaveOut(stage, j, analysis));
  });
  const copy = formOf(analysis.covariance).diagonal ? null : firstCopy(stage);
  if (!copy) return;
  const sources = quoteAll(copy.sources.map((j) => variables[j]));
  throw new InputError(
    `"${variables[copy.variable]}"${atWave(stage)} ${copy.sources.length === 1 ? `duplicates ${sources}` : `follows exactly from ${sources}`}, so every covariance matrix would be singular. Leave it out.`,
    leaveOut(stage, copy.variable, analysis),
  );
}
