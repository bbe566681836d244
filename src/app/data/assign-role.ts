import { ROW_NUMBER } from '../../analysis/data-options';
import type { Columns } from '../../analysis/schema';
import { idColumns, spellColumns, type SpellRole } from '../../data/layouts/layout';
import type { Role } from './roles';

type Spell = NonNullable<Columns['spell']>;

function asId(names: string[]): Columns['id'] {
  return names.length > 1 ? names : (names[0] ?? ROW_NUMBER);
}

/** A spell keeps the columns that it cannot do without, until others take their place. */
function spellWithout(spell: Spell, name: string): Spell {
  const [role] = spellColumns(spell).find(([, own]) => own === name) ?? [];
  const needed = spell.duration === undefined ? ['from', 'to'] : ['duration'];
  return role && !needed.includes(role) ? { ...spell, [role]: undefined } : spell;
}

function withoutColumn(columns: Columns, name: string): Columns {
  const others = (names?: string[]): string[] | undefined => names?.filter((other) => other !== name);
  const other = (key: 'time' | 'subperiod' | 'weight'): string | undefined =>
    columns[key] === name ? undefined : columns[key];
  const ids = idColumns({ columns });
  return {
    id: ids.includes(name) ? asId(others(ids)!) : columns.id,
    time: other('time'),
    subperiod: other('subperiod'),
    weight: other('weight'),
    outcome: others(columns.outcome),
    sequence: others(columns.sequence),
    // A period takes its time with it.
    times: others(columns.times?.filter((_, j) => columns.sequence?.[j] !== name)),
    units: others(columns.units),
    indicator: columns.indicator?.column === name ? undefined : columns.indicator,
    waves: columns.waves?.map((wave) => others(wave)!),
    covariates: others(columns.covariates),
    spell: columns.spell && spellWithout(columns.spell, name),
  };
}

/** Two roles of a spell swap their columns. An end and a duration replace each other. */
function assignSpellRole(spell: Spell, role: SpellRole, name: string): Spell {
  const [former] = spellColumns(spell).find(([, own]) => own === name) ?? [];
  const swapped = { ...spell, ...(former && { [former]: spell[role] }), [role]: name };
  if (role === 'duration') return { ...swapped, to: undefined, toSubperiod: undefined, exclusive: undefined };
  return role === 'to' ? { ...swapped, duration: undefined, order: undefined } : swapped;
}

interface Assignment {
  name: string;
  role: Role;
  /** The columns of the file, in order. */
  order: string[];
  /** A new outcome or sequence joins those that there are, and does not replace them. */
  joins: boolean;
  /** Of the column, in case it becomes the indicator. */
  firstValue: string;
}

export function assignRole(columns: Columns, { name, role, order, joins, firstValue }: Assignment): Columns {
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
    case 'second id':
      return { ...rest, id: asId(joined(idColumns({ columns: rest }))) };
    case 'indicator':
      return { ...rest, indicator: { column: name, value: firstValue } };
    case 'outcome':
    case 'sequence':
      return { ...rest, [role]: joins ? joined(rest[role]) : [name] };
    case 'times':
    case 'units':
      return { ...rest, [role]: joined(rest[role]) };
    case 'covariate':
      return { ...rest, covariates: [...(rest.covariates ?? []), name] };
    case 'from':
    case 'fromSubperiod':
    case 'to':
    case 'toSubperiod':
    case 'duration':
    case 'order':
      return { ...rest, spell: assignSpellRole(rest.spell ?? {}, role, name) };
    default: {
      const wave = Number(role.split(' ')[1]) - 1;
      return { ...rest, waves: (rest.waves ?? []).toSpliced(wave, 1, joined(rest.waves?.[wave])) };
    }
  }
}
