import { didYouMean, InputError } from '../analysis/errors';
import { quote, quoteAll } from '../text/wording';

function find(typed: string, names: string[]): string | undefined {
  return names.includes(typed)
    ? typed
    : names.find((name) => name.toLowerCase() === typed.trim().toLowerCase());
}

function powerOf(text: string, names: string[]): string[] | undefined {
  const whole = find(text, names);
  if (whole !== undefined) return [whole];
  const [, base, power] = /^(.*)\^([2-4])\s*$/.exec(text) ?? [];
  const raised = power && find(base, names);
  return raised ? Array<string>(Number(power)).fill(raised) : undefined;
}

/** The variables that a covariate multiplies: `age^2:sex` gives age, age and sex. A column's own name comes first. */
export function factorsOf(covariate: string, names: string[]): string[] | undefined {
  const pieces = covariate.split(':');
  const factors: string[] = [];
  while (pieces.length > 0) {
    // A column's name may itself hold colons, so the longest match counts.
    const last = pieces.findLastIndex((_, end) => powerOf(pieces.slice(0, end + 1).join(':'), names));
    if (last < 0) return undefined;
    factors.push(...powerOf(pieces.splice(0, last + 1).join(':'), names)!);
  }
  return factors;
}

export function requireFactors(covariate: string, names: string[]): string[] {
  const factors = factorsOf(covariate, names);
  if (factors) return factors;
  const unknown = (covariate.split(':').find((piece) => !powerOf(piece, names)) ?? covariate).replace(
    /\^[2-4]$/,
    '',
  );
  const advice = didYouMean(unknown, names) || ` The columns are ${quoteAll(names, 12)}.`;
  throw new InputError(`There is no column ${quote(unknown)} to use as a covariate.${advice}`);
}
