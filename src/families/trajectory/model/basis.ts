import { range } from 'd3-array';
import type { Analysis } from '../../../analysis/schema';
import type { CurvePanel } from '../../../data/panel';
import { naturalSpline } from '../../../math/spline';
import { POWERS, SPLINE } from '../options';
import { termsByRole } from '../outcomes';

/** Legendre's polynomials by rising power, scaled to a mean square of 1 between −1 and 1. */
const LEGENDRE = [[1], [0, 1], [-0.5, 0, 1.5], [0, -1.5, 0, 2.5]].map((weights, degree) =>
  weights.map((weight) => weight * Math.sqrt(2 * degree + 1)),
);

/** A term as the state holds it: centred and scaled, as far as the other terms allow without changing the model. */
export interface Term {
  name: string;
  /** 0 for the level, 1 for a slope or a column, more for bends. The default prior narrows with it. */
  order: number;
  /** The file's column that it reads. Absent: it reads time. */
  column?: string;
  /** Where its column is typical. */
  typical: number;
  valueAt(input: number): number;
  /** It is this combination of the terms as the user knows them. */
  parts: Map<string, number>;
}

type Span = { from: number; to: number };

function powerTerm(degree: number, { from, to }: Span, others: string[]): Term {
  const known = { name: POWERS[degree], order: degree, typical: 0 };
  if (!POWERS.slice(0, degree).every((lower) => others.includes(lower))) {
    const reach = Math.max(Math.abs(from), Math.abs(to));
    return {
      ...known,
      valueAt: (time) => (time / reach) ** degree,
      parts: new Map([[known.name, reach ** -degree]]),
    };
  }
  const middle = (from + to) / 2;
  const half = (to - from) / 2;
  const weights = LEGENDRE[degree];
  // Horner's scheme, on polynomials in time.
  const inTime = weights.reduceRight<number[]>(
    (higher, weight) =>
      range(higher.length + 1).map(
        (power) =>
          ((higher[power - 1] ?? 0) - middle * (higher[power] ?? 0)) / half + (power === 0 ? weight : 0),
      ),
    [],
  );
  return {
    ...known,
    valueAt(time) {
      let value = 0;
      for (let power = degree; power >= 0; power--) value = (value * (time - middle)) / half + weights[power];
      return value;
    },
    parts: new Map(inTime.map((weight, power) => [POWERS[power], weight])),
  };
}

/** Splines through cosines of rising frequency at the knots, so that a prior can prefer the smooth ones. */
function splineTerms(knots: number[]): Term[] {
  return range(1, knots.length).map((order) => {
    const name = `${SPLINE} ${order}`;
    const values = knots.map((_, i) => -Math.SQRT2 * Math.cos((Math.PI * order * (i + 0.5)) / knots.length));
    return { name, order, typical: 0, valueAt: naturalSpline(knots, values), parts: new Map([[name, 1]]) };
  });
}

function columnTerm(name: string, { prior }: Analysis, others: string[]): Term {
  const { center, sd } = prior!.columns!.find(({ column }) => column === name)!;
  const isCentred = others.includes(POWERS[0]);
  const origin = isCentred ? center : 0;
  const unit = isCentred ? sd : Math.hypot(center, sd);
  return {
    name,
    order: 1,
    column: name,
    typical: center,
    valueAt: (value) => (value - origin) / unit,
    parts: new Map([
      [POWERS[0], -origin / unit],
      [name, 1 / unit],
    ]),
  };
}

/** `others` are the terms that can make up for centring these. */
function termsOf(names: string[], analysis: Analysis, others: string[]): Term[] {
  return names.flatMap((name) => {
    if (name === SPLINE) return splineTerms(analysis.knots!);
    if (POWERS.includes(name)) return powerTerm(POWERS.indexOf(name), analysis.prior!.span!, others);
    return columnTerm(name, analysis, others);
  });
}

/** Entry [i][j] is what the state's term j adds to the user's term i. */
export const conversionOf = (terms: Term[]): number[][] =>
  terms.map(({ name }) => terms.map(({ parts }) => parts.get(name) ?? 0));

/** The terms of a curve. A row of the design holds the clusters' terms, then the pooled ones, then two of a unit's own. */
export class Basis {
  readonly terms: Term[];
  /** How many of them are the clusters'. */
  readonly own: number;
  /** Those in which a unit deviates: at most two. */
  readonly random: Term[];

  constructor(analysis: Analysis) {
    const { cluster, pooled, random } = termsByRole(analysis);
    const ofClusters = termsOf(cluster, analysis, cluster);
    this.terms = [...ofClusters, ...termsOf(pooled, analysis, [...cluster, ...pooled])];
    this.own = ofClusters.length;
    this.random = termsOf(random, analysis, random);
  }

  /** Without the unit's own terms. */
  get width(): number {
    return this.terms.length;
  }

  /** Writes the rows of a panel's visits, at their own time or another. */
  writerFor({ times, regressors }: CurvePanel): (visit: number, into: Float64Array, time?: number) => void {
    const all = [...this.terms, ...this.random];
    const columns = all.map(({ column }) => regressors.find(({ name }) => name === column)?.values);
    return (visit, into, time = times[visit]) => {
      for (let j = 0; j < all.length; j++) into[j] = all[j].valueAt(columns[j]?.[visit] ?? time);
    };
  }

  /** The row of a visit whose columns are all typical. */
  rowAt(time: number): Float64Array {
    const row = new Float64Array(this.width + 2);
    for (const [j, term] of [...this.terms, ...this.random].entries())
      row[j] = term.valueAt(term.column === undefined ? time : term.typical);
    return row;
  }
}
