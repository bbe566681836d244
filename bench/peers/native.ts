import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Bench } from '../bench';
import type { Case } from '../cases';

const FLAGS = ['-std=c++17', '-O3', ...(process.arch === 'x64' ? ['-msse4.2'] : [])];

/** Each call runs the native loop on the case's file, and gives its milliseconds a sweep. */
export function nativeTimer(bench: Bench, item: Case): (() => number) | null {
  if (spawnSync('g++', ['--version']).status !== 0) {
    bench.notes.add('The native loop was skipped. To install its compiler: `sudo apt-get install g++`.');
    return null;
  }
  const program = join(bench.folder, 'native');
  if (!existsSync(program)) execFileSync('g++', [...FLAGS, bench.options.native, '-o', program]);
  bench.notes.add(`Native loop: \`g++ ${FLAGS.join(' ')} ${basename(bench.options.native)}\`.`);
  const path = bench.pathOf(item);
  const firstState = readFileSync(path, 'utf8').split('\n', 1)[0].split(',').indexOf('year0');
  return () => {
    const timed = ['-c', 'TIMEFORMAT="%R %U %S"; time "$@"', 'bash', program, path, String(firstState)];
    const { stdout, stderr } = spawnSync('bash', timed, {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    });
    const [elapsed, user, system] = stderr.split(' ').map(Number);
    // It reads the clock, so the time in which it did not have the processor is taken off.
    return (parseFloat(stdout) * (user + system)) / elapsed;
  };
}
