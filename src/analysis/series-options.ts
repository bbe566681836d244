import { z } from './zod';

export const INTERCEPT = '(intercept)';
export const MAX_LAG = 60;

const positive = z.number().positive();
const names = z.array(z.string()).optional();

const terms = z.strictObject({
  cluster: names.describe(
    'Terms with a coefficient for each cluster: "(intercept)", "lag1", "lag2", a column, or "lag1(column)".',
  ),
  switching: names.describe('Terms that switch with the regime but are the same in every cluster.'),
  pooled: names.describe('Terms with one coefficient for all units.'),
});

export type Terms = z.infer<typeof terms>;

/** The keys of an analysis that belong to the three time-series models. */
export const seriesOptions = {
  terms: terms.optional(),
  studentDf: z
    .number()
    .min(1)
    .max(1e6)
    .nullable()
    .optional()
    .describe("Degrees of freedom of the units' error scales; null for normal errors."),
  errorVariance: z
    .enum(['shared', 'cluster'])
    .optional()
    .describe('One error variance for all clusters, or one for each.'),
  conditionOn: z
    .int()
    .min(0)
    .max(MAX_LAG)
    .optional()
    .describe('Values taken as given at the start and after a gap, if more than the longest lag needs.'),
};

const termPrior = z.strictObject({
  term: z.string().describe('The term, as in `terms`.'),
  center: z.number().optional().describe("The term's typical value; for the intercept, the outcome's."),
  sd: positive.optional().describe('Prior standard deviation of its coefficient, on centred terms.'),
  spread: positive
    .optional()
    .describe('Root of its entry in a diagonal inverse Wishart scale, on centred terms.'),
});

export type TermPrior = z.infer<typeof termPrior>;

export const seriesPrior = {
  coefficientSd: positive
    .optional()
    .describe("Every coefficient is independent N(0, sd²) on the data's own scale. Overrides `prior.terms`."),
  terms: z.array(termPrior).optional().describe('The prior of each term. What is absent adapts to the data.'),
  varianceShape: positive.optional().describe('Shape of the inverse gamma prior of the error variance.'),
  varianceScale: positive.optional().describe('Scale of the inverse gamma prior of the error variance.'),
};

/** What a term reads, and how many periods back. */
export type TermSource =
  { kind: 'intercept' | 'outcome'; lag: number } | { kind: 'column'; column: string; lag: number };

export function parseTerm(name: string): TermSource {
  if (name === INTERCEPT) return { kind: 'intercept', lag: 0 };
  const [, lag, column] = /^lag(\d+)(?:\((.+)\))?$/s.exec(name) ?? [];
  if (lag === undefined) return { kind: 'column', column: name, lag: 0 };
  return column === undefined
    ? { kind: 'outcome', lag: Number(lag) }
    : { kind: 'column', column, lag: Number(lag) };
}

/** The name of a lag of the outcome, or of a column. A column that is called like a term is `lag0(column)`. */
export function termName(lag: number, column?: string): string {
  if (column === undefined) return `lag${lag}`;
  const plain = parseTerm(column);
  return lag === 0 && plain.kind === 'column' && plain.column === column ? column : `lag${lag}(${column})`;
}

/** The columns of the file that the terms read. */
export function regressorColumns(analysis: { terms?: Terms }): string[] {
  const sources = Object.values(analysis.terms ?? {}).flatMap((list) => list?.map(parseTerm) ?? []);
  return [...new Set(sources.flatMap((source) => (source.kind === 'column' ? [source.column] : [])))];
}
