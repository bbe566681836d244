import { execFileSync, spawnSync } from 'node:child_process';
import type { Bench } from '../bench';

/** Runs a script of this folder on a job in JSON, and parses what it prints. */
export type RScript<Output> = (job: unknown) => Output;

/** Null, with a note, where R or the package is not installed. */
export function rScript<Output>(bench: Bench, script: string, library: string): RScript<Output> | null {
  const probe = `library(jsonlite); library(${library}); cat(format(packageVersion("${library}")))`;
  const { status, stdout } = spawnSync('Rscript', ['-e', probe], { encoding: 'utf8' });
  if (status !== 0) {
    bench.notes.add(
      `${library} was skipped. To install it: \`sudo apt-get install r-cran-jsonlite r-cran-${library}\`.`,
    );
    return null;
  }
  bench.notes.add(`R package ${library} ${stdout}.`);
  return (job) => {
    const command = [`bench/peers/${script}`, bench.write('job.json', job)];
    return JSON.parse(
      execFileSync('Rscript', command, { encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' }),
    ) as Output;
  };
}

export function rowsOf(values: ArrayLike<number>, width: number): number[][] {
  const list = Array.from(values);
  return Array.from({ length: list.length / width }, (_, row) => list.slice(row * width, (row + 1) * width));
}

export const diagonal = (size: number, on: number, off = 0): number[][] =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => (i === j ? on : off)));
