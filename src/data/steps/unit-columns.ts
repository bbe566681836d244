import { FIRST_STATE, type Filter } from '../../analysis/data-options';
import { didYouMean, InputError } from '../../analysis/errors';
import { phrase } from '../../text/phrase';
import { quote, quoteAll } from '../../text/wording';
import { findLevel } from '../cells/categories';
import { requireFactors } from '../covariate-names';
import { buildCovariates } from '../covariates';
import type { AttributeSource } from '../dataset';
import { leaveOut } from '../layouts/units';
import type { Covariates } from '../panel';
import { attributeKind, readAttribute, variesWithinUnits } from './attributes';
import { noteLabelledCodes, noteMissingCodes } from './missing-codes';
import type { Preparing } from './preparing';

function applyFilter(
  preparing: Preparing,
  { column: name, values, min = -Infinity, max = Infinity }: Filter,
): void {
  const { reader, frame, fitted } = preparing;
  const column = reader.column(name);
  const reject = (unit: number, value: string | number | undefined): void =>
    leaveOut(
      frame,
      unit,
      phrase`Filtered out: its ${quote(column.name)} is ${{ value: String(value ?? 'missing') }}.`,
    );
  const categories = values && readAttribute(preparing, column, 'category');
  if (categories?.kind === 'category') {
    const { levels, codes } = categories;
    const unknown = values!.map(String).find((value) => findLevel(levels, value) < 0);
    if (unknown !== undefined && !fitted)
      throw new InputError(
        `The filter asks for ${quote(unknown)}, which ${quote(name)} does not hold.${didYouMean(unknown, levels) || ` It holds ${quoteAll(levels, 12)}.`}`,
      );
    const kept = new Set(values!.map((value) => findLevel(levels, value)));
    codes.forEach((code, unit) => (code >= 0 && kept.has(code)) || reject(unit, levels[code]));
  }
  const numbers = min > -Infinity || max < Infinity ? readAttribute(preparing, column, 'number') : undefined;
  if (numbers?.kind === 'number')
    numbers.values.forEach(
      (value, unit) =>
        (value >= min && value <= max) || reject(unit, Number.isNaN(value) ? undefined : value),
    );
}

export function filterUnits(preparing: Preparing): void {
  for (const filter of preparing.analysis.prepare?.filter ?? []) applyFilter(preparing, filter);
}

/** As the file has them: `dropUnits` scales them once it is known which units stay. */
export function readWeights(preparing: Preparing): Float64Array | null {
  const { reader, frame, analysis } = preparing;
  const { weight } = analysis.columns;
  const attribute = weight === undefined ? null : readAttribute(preparing, reader.column(weight), 'number');
  if (attribute?.kind !== 'number') return null;
  attribute.values.forEach((value, unit) => {
    if (value < 0 && !frame.reasons.has(unit))
      throw new InputError(
        `Unit ${quote(frame.ids[unit])} has the weight ${value} in ${quote(attribute.name)}. Weights cannot be negative.`,
        [reader.missingFix(String(value), [reader.column(attribute.name)])],
      );
    if (!(value > 0))
      leaveOut(frame, unit, `Its weight ${quote(attribute.name)} is ${value === 0 ? 'zero' : 'missing'}.`);
  });
  return attribute.values;
}

export function readCovariates(preparing: Preparing, firstState?: AttributeSource): Covariates | null {
  const { reader, frame, analysis, fitted, coding } = preparing;
  const { covariates: chosen = [] } = analysis.columns;
  if (chosen.length === 0) return null;
  if (!firstState && chosen.some((covariate) => covariate.includes(FIRST_STATE)))
    throw new InputError(`The covariate ${FIRST_STATE} needs an outcome of states. Remove it.`, [
      {
        label: 'Remove it',
        change: { columns: { covariates: chosen.filter((covariate) => !covariate.includes(FIRST_STATE)) } },
      },
    ]);
  const names = [...reader.table.columns.map(({ name }) => name), ...(firstState ? [FIRST_STATE] : [])];
  const sources = [...new Set(chosen.flatMap((covariate) => requireFactors(covariate, names)))].map(
    (name): AttributeSource => {
      if (firstState && name === FIRST_STATE) return firstState;
      const column = reader.column(name);
      const attribute = readAttribute(preparing, column, attributeKind(preparing, column));
      if (attribute.kind === 'number') noteMissingCodes(reader, [column], attribute.values);
      else noteLabelledCodes(reader, [column]);
      if (variesWithinUnits(preparing, column))
        reader.note(`The covariate ${quote(name)} changes over time. Each unit's first value is used.`);
      return { name, kind: attribute.kind, read: () => attribute };
    },
  );
  for (const { column } of analysis.prepare?.categories ?? [])
    if (column !== FIRST_STATE && !fitted) reader.column(column);
  const design = buildCovariates(sources, chosen, {
    categories: analysis.prepare?.categories,
    levels: fitted?.levels,
    ignored: frame.reasons,
  });
  for (const [unit, reason] of design.missing) leaveOut(frame, unit, reason);
  for (const { variable, levels } of design.levels)
    if (levels.length === 1)
      reader.note(
        `Every unit has ${quote(levels[0])} as its ${quote(variable)}, so that covariate has no term.`,
      );
  coding.levels = design.levels;
  return design.covariates.terms.length > 0 ? design.covariates : null;
}
