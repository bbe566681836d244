import { isRecord } from './merge';
import type { Analysis } from './schema';

/** The keys that have a flag of their own. `--set` reaches every other. */
const FLAGS = new Map([
  ['model', '--model'],
  ['columns.id', '--id'],
  ['columns.time', '--time'],
  ['columns.outcome', '--outcome'],
  ['columns.sequence', '--sequence'],
]);

const forShell = (text: string): string =>
  /^[\w.,=/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

function flagOf(key: string, value: unknown): string {
  const flag = FLAGS.get(key);
  const items = [value].flat();
  if (flag && items.every((item) => typeof item === 'string' && !/,|^--/.test(item)))
    return `${flag} ${forShell(items.join())}`;
  const isWord = typeof value === 'string' && /^\p{L}/u.test(value) && !/^(true|false|null)$/.test(value);
  return `--set ${forShell(`${key}=${isWord ? value : JSON.stringify(value)}`)}`;
}

function flagsAt(path: string[], value: unknown): string[] {
  if (isRecord(value)) return Object.entries(value).flatMap(([key, inner]) => flagsAt([...path, key], inner));
  return value === undefined ? [] : [flagOf(path.join('.'), value)];
}

/** A change to the analysis as the command line's flags, less the keys that it only removes. */
export function flagsOf(change: Analysis): string {
  return flagsAt([], change).join(' ');
}
