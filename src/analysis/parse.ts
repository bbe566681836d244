import { z } from './zod';
import { didYouMean, InputError } from './errors';
import { analysisSchema, type Analysis } from './schema';

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

const nameOf = (path: Path): string =>
  path.reduce<string>(
    (name, key) => (typeof key === 'number' ? `${name}[${key}]` : `${name}${name && '.'}${String(key)}`),
    '',
  );

function childSchemas(schema: z.core.$ZodType, key: PropertyKey): z.core.$ZodType[] {
  return unwrap(schema).flatMap((inner) => {
    if (inner instanceof z.ZodObject)
      return Object.hasOwn(inner.shape, key) ? [inner.shape[String(key)]] : [];
    if (inner instanceof z.ZodArray) return [inner.element];
    return inner instanceof z.ZodRecord ? [inner.valueType] : [];
  });
}

function unwrap(schema: z.core.$ZodType): z.core.$ZodType[] {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodNullable) return unwrap(schema.unwrap());
  return schema instanceof z.ZodUnion ? schema.options.flatMap(unwrap) : [schema];
}

function schemasAt(path: Path): z.core.$ZodType[] {
  return path.reduce<z.core.$ZodType[]>(
    (found, key) => found.flatMap((schema) => childSchemas(schema, key)),
    [analysisSchema()],
  );
}

function keysAt(path: Path): string[] {
  return schemasAt(path)
    .flatMap(unwrap)
    .flatMap((schema) => (schema instanceof z.ZodObject ? Object.keys(schema.shape) : []));
}

function unknownKey(path: Path, key: string): string {
  const known = keysAt(path);
  const homes = [[], ...keysAt([]).map((top) => [top])].filter((home) => keysAt(home).includes(key));
  const advice =
    (homes.length > 0 && ` Did you mean "${nameOf([...homes[0], key])}"?`) ||
    didYouMean(key, known) ||
    ` The keys there are: ${known.join(', ')}.`;
  return `The analysis has an unknown key "${nameOf([...path, key])}".${advice}`;
}

const TYPE_NAMES = new Map([
  ['array', 'a list'],
  ['boolean', 'true or false'],
  ['int', 'a whole number'],
  ['number', 'a number'],
  ['object', 'an object in curly brackets'],
  ['record', 'an object in curly brackets'],
  ['string', 'text in quotes'],
]);

function expectation(issue: Issue): string {
  switch (issue.code) {
    case 'invalid_type':
      return TYPE_NAMES.get(issue.expected) ?? issue.expected;
    case 'invalid_value':
      return issue.values.map((value) => JSON.stringify(value)).join(' or ');
    case 'too_small':
      if (issue.origin === 'array') return `a list of at least ${issue.minimum}`;
      return `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'array') return `a list of at most ${issue.maximum}`;
      return `${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    case 'invalid_union':
      return [...new Set(issue.errors.map(([first]) => expectation(first)))].join(' or ');
    default:
      return `something else (${issue.message})`;
  }
}

function describe(issue: Issue, root: unknown, above: Path = []): string {
  const path = [...above, ...issue.path];
  if (issue.code === 'unrecognized_keys') return unknownKey(path, issue.keys[0]);
  // Of a union's branches, one that failed further inside is the one that was meant.
  const inner =
    issue.code === 'invalid_union' &&
    issue.errors
      .map(([first]) => first)
      .find((first) => first.path.length > 0 || first.code === 'unrecognized_keys');
  if (inner) return describe(inner, root, path);
  const value = path.reduce<unknown>(
    (parent, key) => (parent as Record<PropertyKey, unknown> | undefined)?.[key],
    root,
  );
  const written = typeof value === 'number' ? value : JSON.stringify(value)?.slice(0, 60);
  const shown = written ?? 'missing';
  const subject = path.length > 0 ? `In the analysis, "${nameOf(path)}"` : 'The analysis';
  return `${subject} is ${shown}, but must be ${expectation(issue)}.`;
}

/** Checks a value from outside, such as a parsed analysis file. */
export function parseAnalysis(value: unknown): Analysis {
  const parsed = analysisSchema().safeParse(value);
  if (!parsed.success) throw new InputError(describe(parsed.error.issues[0], value));
  return parsed.data as Analysis;
}
