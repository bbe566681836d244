import type { Preparation } from '../analysis/data-options';
import { InputError } from '../analysis/errors';
import { counted, quote, quoteAll } from '../text/wording';
import { findLevel, placeLevels } from './cells/categories';
import { requireFactors } from './covariate-names';
import type { Attribute, AttributeSource, Coding } from './dataset';
import { LIMITS, refusePast } from './limits';
import type { Covariates, CovariateTerm } from './panel';

export interface Design {
  /** For every unit. Those in `missing` have the row of the first unit that is complete. */
  covariates: Covariates;
  /** The units that lack a covariate, with the reason. */
  missing: Map<number, string>;
  /** Of each category, its reference first. */
  levels: NonNullable<Coding['levels']>;
}

export interface DesignOptions {
  categories?: Preparation['categories'];
  /** The levels of an earlier design, to code new cases alike. */
  levels?: Coding['levels'];
  /** Units that have no say in which levels there are. */
  ignored?: { has(unit: number): boolean };
}

type Factor = CovariateTerm['factors'][number] & { valueOf(unit: number): number };

function chooseLevels(
  { name, levels, codes }: Attribute & { kind: 'category' },
  units: Int32Array,
  options: DesignOptions,
): string[] {
  const used = new Set(units.map((unit) => codes[unit]));
  const present = levels.filter((_, code) => used.has(code));
  const known = options.levels?.find(({ variable }) => variable === name)?.levels;
  if (known) {
    placeLevels(name, present, known);
    return known;
  }
  if (present.length > LIMITS.levels)
    throw new InputError(
      `The covariate ${quote(name)} has ${counted(present.length)} categories; the limit is ${LIMITS.levels}. Choose a coarser column.`,
    );
  const reference = options.categories?.find(
    ({ column }) => column.toLowerCase() === name.toLowerCase(),
  )?.reference;
  if (reference === undefined) return present;
  const at = findLevel(present, reference);
  if (at < 0)
    throw new InputError(
      `No unit has the reference ${quote(String(reference))} of ${quote(name)}. Choose one of ${quoteAll(present, 12)}.`,
      [
        {
          label: 'Use the first category',
          change: {
            prepare: {
              categories: options.categories?.map((other) =>
                other.reference === reference ? { column: other.column } : other,
              ),
            },
          },
        },
      ],
    );
  return [present[at], ...present.toSpliced(at, 1)];
}

function columnsOf(attribute: Attribute, chosen: string[] = []): Factor[] {
  const variable = attribute.name;
  if (attribute.kind === 'number') return [{ variable, valueOf: (unit) => attribute.values[unit] }];
  const [reference, ...others] = chosen;
  return others.map((level) => {
    const code = findLevel(attribute.levels, level);
    return { variable, level, reference, valueOf: (unit) => Number(attribute.codes[unit] === code) };
  });
}

function termName(factors: Factor[]): string {
  const names = factors.map(({ variable, level }) =>
    level === undefined ? variable : `${variable}=${level}`,
  );
  return [...new Set(names)]
    .map((name) => [name, names.filter((other) => other === name).length] as const)
    .map(([name, power]) => (power > 1 ? `${name}^${power}` : name))
    .join(':');
}

/** Turns attributes into the regressors of a logit. `chosen` is spelt as `columns.covariates` is. */
export function buildCovariates(
  sources: AttributeSource[],
  chosen: string[],
  options: DesignOptions = {},
): Design {
  const names = sources.map(({ name }) => name);
  const products = chosen.map((covariate) => requireFactors(covariate, names));
  const attributes = [...new Set(products.flat())].map((name) => sources[names.indexOf(name)].read());
  const columns = attributes.map((attribute) =>
    attribute.kind === 'number' ? attribute.values : attribute.codes,
  );

  const missing = new Map<number, string>();
  const complete = Int32Array.from(columns[0] ?? [], (_, unit) => unit).filter((unit) => {
    const lacking = attributes.find(({ kind }, j) =>
      kind === 'number' ? Number.isNaN(columns[j][unit]) : columns[j][unit] < 0,
    );
    if (lacking) missing.set(unit, `Its covariate ${quote(lacking.name)} is missing.`);
    return !lacking && !options.ignored?.has(unit);
  });
  const levels = attributes.flatMap((attribute) =>
    attribute.kind === 'category'
      ? [{ variable: attribute.name, levels: chooseLevels(attribute, complete, options) }]
      : [],
  );
  const factors = new Map(
    attributes.map((attribute) => [
      attribute.name,
      columnsOf(attribute, levels.find(({ variable }) => variable === attribute.name)?.levels),
    ]),
  );

  const terms = new Map<string, Factor[]>();
  for (const product of products) {
    const squared = levels.find(
      ({ variable }) => product.indexOf(variable) !== product.lastIndexOf(variable),
    );
    if (squared)
      throw new InputError(
        `${quote(squared.variable)} is a category, and has no square. Remove that covariate.`,
      );
    refusePast(
      'terms',
      product.reduce((size, name) => size * factors.get(name)!.length, 1) + terms.size,
      'Choose fewer covariates.',
    );
    const crossed = product.reduce<Factor[][]>(
      (heads, name) => heads.flatMap((head) => factors.get(name)!.map((factor) => [...head, factor])),
      [[]],
    );
    for (const term of crossed) terms.set(termName(term), term);
  }

  const rowOfValues = new Map<string, number>();
  const rowOfUnit = new Int32Array(columns[0]?.length ?? 0);
  const rows: number[] = [];
  for (const unit of complete) {
    const key = columns.map((column) => column[unit]).join();
    if (!rowOfValues.has(key)) {
      rowOfValues.set(key, rowOfValues.size);
      for (const term of terms.values())
        rows.push(term.reduce((value, factor) => value * factor.valueOf(unit), 1));
    }
    rowOfUnit[unit] = rowOfValues.get(key)!;
  }
  const described = Array.from(terms, ([name, term]) => ({
    name,
    factors: term.map(({ valueOf, ...factor }) => factor),
  }));
  return { covariates: { terms: described, rows: Float64Array.from(rows), rowOfUnit }, missing, levels };
}
