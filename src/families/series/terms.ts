import type { Analysis } from '../../analysis/schema';
import { INTERCEPT, parseTerm, type TermPrior, type Terms, type TermSource } from './options';

export type Role = keyof Terms;
export const ROLES: Role[] = ['cluster', 'switching', 'pooled'];
export const REGIMES = ['low', 'high'];

const DEFAULT_TERMS = [INTERCEPT, 'lag1'];

export type Term = TermSource & {
  name: string;
  role: Role;
  /** What is taken off its values; for the intercept, off the outcome's. */
  shift: number;
};

/** The terms by role, with the intercept and first lag as the clusters' own unless the analysis says otherwise. */
export function completeTerms({ terms = {}, model }: Analysis): Terms {
  const { pooled = [], switching = [] } = terms;
  const cluster = terms.cluster ?? DEFAULT_TERMS.filter((name) => ![...pooled, ...switching].includes(name));
  return model === 'switching' || switching.length > 0 ? { cluster, switching, pooled } : { cluster, pooled };
}

export function priorOfTerm(name: string, prior: Analysis['prior']): Partial<TermPrior> {
  return prior?.terms?.find(({ term }) => term === name) ?? {};
}

/** A term's typical value; for the intercept, the outcome's. */
export function centreOf(name: string, { prior }: Analysis): number {
  return priorOfTerm(name, prior).center ?? 0;
}

/**
 * All terms, the clusters' own first. Centring a term must only move the intercept, so it is done where the term is
 * pooled or has the intercept's role. States hold the intercept of these centred terms.
 */
export function termsOf(analysis: Analysis): Term[] {
  const byRole = completeTerms(analysis);
  const interceptRole = ROLES.find((role) => byRole[role]?.includes(INTERCEPT));
  return ROLES.flatMap((role) =>
    (byRole[role] ?? []).map((name) => {
      const isCentred = interceptRole !== undefined && (role === interceptRole || role === 'pooled');
      return { ...parseTerm(name), name, role, shift: isCentred ? centreOf(name, analysis) : 0 };
    }),
  );
}

export function longestLag(terms: TermSource[]): number {
  return Math.max(0, ...terms.map(({ kind, lag }) => (kind === 'outcome' ? lag : 0)));
}

/** The outcomes in a row that must precede a value for it to be modelled. */
export function conditionedValues(analysis: Analysis): number {
  return Math.max(analysis.conditionOn ?? 0, longestLag(termsOf(analysis)));
}

/** The change to an analysis that takes some terms out. */
export function withoutTerms(analysis: Analysis, isUnwanted: (name: string) => boolean): Analysis {
  const lists = Object.entries(completeTerms(analysis));
  return {
    terms: Object.fromEntries(
      lists.map(([role, names]) => [role, names.filter((name) => !isUnwanted(name))]),
    ),
  };
}

/** Turns the coefficients of the centred terms into those on the data's own scale, in place. */
export function toOwnScale(terms: Term[], coefficients: Float64Array): void {
  let intercept = -1;
  let shift = 0;
  for (let j = 0; j < terms.length; j++)
    if (terms[j].kind === 'intercept') intercept = j;
    else shift -= terms[j].shift * coefficients[j];
  if (intercept >= 0) coefficients[intercept] += terms[intercept].shift + shift;
}

/** A term as figures and tables name it. */
export function termLabel(term: Term): string {
  if (term.kind === 'intercept') return 'Intercept';
  if (term.kind !== 'column') return `Lag ${term.lag}`;
  return term.lag === 0 ? term.column : `${term.column}, lag ${term.lag}`;
}
