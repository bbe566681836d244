import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Result } from '../src/analysis/result';
import type { Bench } from './bench';
import { median } from './measure';
import { figure } from './report';
import { timeCommand } from './sections/command-line';

/** A file beside the list, with its columns where they are not to be guessed. */
interface Listed {
  file: string;
  id?: string;
  times?: string[];
  outcome?: string;
}

/** Runs with `--auto` beside another build's default runs, file by file in turn.  */
export function firstRuns(bench: Bench, list: string, baseline: string): string[][] {
  const runs = (JSON.parse(readFileSync(list, 'utf8')) as Listed[]).map(({ file, id, times, outcome }) => {
    const columns = id ? ['--id', id, '--time', times![0], '--outcome', outcome!] : [];
    const command = ['fit', join(dirname(list), file), ...columns, '--json'];
    const own = timeCommand(bench, [...command, '--auto']);
    const other = timeCommand(bench, command, baseline);
    const { analysis, recommended } = JSON.parse(own.output) as Result;
    const told = [basename(file), `\`${analysis.model}\``, String(recommended?.clusters ?? 1)];
    console.error(`first-run: ${told.join('  ')}  ${figure(own.cpuSeconds)}  ${figure(other.cpuSeconds)}`);
    return { told, own: own.cpuSeconds, other: other.cpuSeconds, isRefused: other.failure !== undefined };
  });
  const own = median(runs.map((run) => run.own));
  const other = median(runs.filter(({ isRefused }) => !isRefused).map((run) => run.other));
  return [
    ['file', 'model', 'clusters', 'processor seconds', 'of the baseline'],
    ['---', '---', '---', '---', '---'],
    ...runs.map((run) => [...run.told, figure(run.own), run.isRefused ? 'refused' : figure(run.other)]),
    ['median', '', '', `${figure(own)} (${figure(own / other)} ×)`, figure(other)],
  ];
}
