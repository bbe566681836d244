import { ROW_NUMBER } from '../../analysis/data-options';
import { mergeAnalysis } from '../../analysis/merge';
import type { Analysis, Columns } from '../../analysis/schema';
import { idColumns, type Layout } from '../../data/layouts/layout';

export type Role =
  | 'none'
  | 'id'
  | 'time'
  | 'subperiod'
  | 'outcome'
  | 'sequence'
  | 'from'
  | 'to'
  | 'covariate'
  | 'weight'
  | `wave ${number}`;

export const LAYOUT_NAMES: Record<Layout, string> = {
  long: 'Long: a row a period',
  wide: 'Wide: a column a period',
  strings: 'Strings: a series in a cell',
  spells: 'Spells: a row a spell',
  waves: 'Waves side by side',
  'cross-section': 'Cross-section: no time',
};

const OWN_ROLES: Record<Layout, [Role, string][]> = {
  long: [
    ['time', 'Time'],
    ['subperiod', 'Month or quarter'],
    ['outcome', 'Outcome'],
  ],
  wide: [['sequence', 'Period']],
  strings: [['sequence', 'Series']],
  spells: [
    ['from', 'Start'],
    ['to', 'End'],
    ['outcome', 'Outcome'],
  ],
  waves: [],
  'cross-section': [['outcome', 'Variable']],
};

export function roleOptions(layout: Layout, { waves = [] }: Columns): { value: Role; label: string }[] {
  const ofWaves =
    layout === 'waves'
      ? [...waves, []].map((_, wave): [Role, string] => [`wave ${wave + 1}`, `Wave ${wave + 1}`])
      : [];
  const roles: [Role, string][] = [
    ['none', 'Not used'],
    ['id', 'Id'],
    ...OWN_ROLES[layout],
    ...ofWaves,
    ['covariate', 'Covariate'],
    ['weight', 'Weight'],
  ];
  return roles.map(([value, label]) => ({ value, label }));
}

export function rolesByName(columns: Columns): Map<string | undefined, Role> {
  const all = (names: string[] | undefined, role: Role): [string, Role][] =>
    names?.map((name) => [name, role]) ?? [];
  return new Map([
    ...all(columns.covariates, 'covariate'),
    ...all(columns.outcome, 'outcome'),
    ...all(columns.sequence, 'sequence'),
    ...(columns.waves ?? []).flatMap((wave, index) => all(wave, `wave ${index + 1}`)),
    ...all(idColumns({ columns }), 'id'),
    ...(['time', 'subperiod', 'weight'] as const).map((role): [string | undefined, Role] => [
      columns[role],
      role,
    ]),
    [columns.spell?.from, 'from'],
    [columns.spell?.to, 'to'],
  ]);
}

/** Such as `Id: nr. Time: year. Outcome: wage.`, since the columns with a role may lie far to the right. */
export function describeRoles(layout: Layout, columns: Columns): string {
  const roles = [...rolesByName(columns)].filter(([name]) => name !== undefined);
  return roleOptions(layout, columns)
    .flatMap(({ value, label }) => {
      const names = roles.filter(([, role]) => role === value).map(([name]) => name);
      if (names.length === 0) return value === 'id' ? [`${label}: ${ROW_NUMBER}.`] : [];
      return [
        `${label}: ${names.length > 4 ? `${names.length} columns, ${names[0]} to ${names.at(-1)}` : names.join(', ')}.`,
      ];
    })
    .join(' ');
}

function withoutColumn(columns: Columns, name: string): Columns {
  const others = (names?: string[]): string[] | undefined => names?.filter((other) => other !== name);
  const other = (key: 'time' | 'subperiod' | 'weight'): string | undefined =>
    columns[key] === name ? undefined : columns[key];
  return {
    id: columns.id === name ? ROW_NUMBER : columns.id,
    time: other('time'),
    subperiod: other('subperiod'),
    weight: other('weight'),
    outcome: others(columns.outcome),
    sequence: others(columns.sequence),
    waves: columns.waves?.map((wave) => others(wave)!),
    covariates: others(columns.covariates),
    spell: columns.spell,
  };
}

interface Assignment {
  name: string;
  role: Role;
  /** The columns of the file, in order. */
  order: string[];
  /** A new outcome or sequence joins those that there are, and does not replace them. */
  joins: boolean;
}

export function assignRole(columns: Columns, { name, role, order, joins }: Assignment): Columns {
  const rest = withoutColumn(columns, name);
  const joined = (names: string[] = []): string[] => {
    const next = names.findIndex((other) => order.indexOf(other) > order.indexOf(name));
    return names.toSpliced(next < 0 ? names.length : next, 0, name);
  };
  switch (role) {
    case 'none':
      return rest;
    case 'id':
    case 'time':
    case 'subperiod':
    case 'weight':
      return { ...rest, [role]: name };
    case 'outcome':
    case 'sequence':
      return { ...rest, [role]: joins ? joined(rest[role]) : [name] };
    case 'covariate':
      return { ...rest, covariates: [...(rest.covariates ?? []), name] };
    case 'from':
    case 'to': {
      const spell = { from: name, to: name, ...rest.spell };
      const opposite = role === 'from' ? 'to' : 'from';
      return {
        ...rest,
        spell: {
          ...spell,
          [role]: name,
          [opposite]: spell[opposite] === name ? spell[role] : spell[opposite],
        },
      };
    }
    default: {
      const wave = Number(role.split(' ')[1]) - 1;
      return { ...rest, waves: (rest.waves ?? []).toSpliced(wave, 1, joined(rest.waves?.[wave])) };
    }
  }
}

/** What still holds once the outcome, or its kind, is another: not the model, its options or steps on the values. */
export function withoutOutcomeSettings({
  file,
  columns,
  missing,
  notMissing,
  prepare = {},
  sampler,
}: Analysis): Analysis {
  const { step, filter, minLength, align, categories } = prepare;
  return mergeAnalysis(
    {},
    { file, columns, missing, notMissing, prepare: { step, filter, minLength, align, categories }, sampler },
  );
}
