import type { Stage } from './stage';

const MOST_NAMED = 5;

export function quoted(names: string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  return new Intl.ListFormat('en-GB').format(
    names.length > MOST_NAMED ? [...shown, `${names.length - MOST_NAMED} more`] : shown,
  );
}

export function atWave({ wave }: Pick<Stage, 'wave'>): string {
  return wave === undefined ? '' : ` at wave ${wave}`;
}
