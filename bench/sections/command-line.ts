import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FitResult, Result } from '../../src/analysis/result';
import type { Bench } from '../bench';
import { CASES, SCALE_CASES, type Case } from '../cases';
import { median, sweepTimer } from '../measure';
import { against, figure, type Section } from '../report';
import { listOf } from '../simulate';

const TWO_CORE_TARGET = 1.7;

interface Run {
  seconds: number;
  cpuSeconds: number;
  megabytes: number;
  output: string;
}

/** The built command line in a process of its own, from start-up to the last line of its output. */
function fitFile(bench: Bench, item: Case, flags: string[]): Run {
  const usagePath = join(bench.folder, 'usage.json');
  const fit = [
    'fit',
    bench.pathOf(item),
    '--analysis',
    bench.write('analysis.json', item.analysis),
    ...flags,
  ];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', './bench/record-usage.js', 'dist/node/cli.js', ...fit],
    { encoding: 'utf8', maxBuffer: 2 ** 28, env: { ...process.env, USAGE_FILE: usagePath } },
  );
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${item.name} failed: ${stderr}`);
  const usage = JSON.parse(readFileSync(usagePath, 'utf8')) as NodeJS.ResourceUsage;
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { seconds, cpuSeconds, megabytes: usage.maxRSS / 1024, output: stdout };
}

const costOf = (run: Run): string[] =>
  [run.seconds, run.cpuSeconds, run.megabytes].map((value) => figure(value));

function outcomeOf({ sampling, verdict }: FitResult): string[] {
  const sweeps = `${sampling.chains} × ${(sampling.draws * sampling.thin).toLocaleString('en-GB')}`;
  return [sweeps, verdict.maxRhat?.toFixed(3) ?? '', figure(verdict.minEssBulk ?? NaN)];
}

export const files: Section = {
  name: 'files',
  columns: ['case', 'seconds', 'processor seconds', 'peak MB', 'sweeps', 'largest R-hat', 'least ESS'],
  cases: CASES,
  async rowsOf(item, bench) {
    const run = fitFile(bench, item, ['--json']);
    return [[item.name, ...costOf(run), ...outcomeOf((JSON.parse(run.output) as Result).fits[0])]];
  },
};

export const cores: Section = {
  name: 'cores',
  columns: ['case', 'seconds on one worker', 'on two', 'ratio', 'target'],
  cases: CASES.filter(({ name }) => name === 'markov-49279'),
  async rowsOf(item, bench) {
    const [one, two] = ['1', '2'].map((workers) => fitFile(bench, item, ['--workers', workers]).seconds);
    return [
      [
        item.name,
        figure(one),
        figure(two),
        `${figure(one / two)} ×`,
        against(one / two, 'at least', TWO_CORE_TARGET),
      ],
    ];
  },
};

export const scale: Section = {
  name: 'scale',
  columns: ['units', 'ms a sweep', 'ns a unit', 'seconds', 'processor seconds', 'peak MB'],
  cases: SCALE_CASES,
  async rowsOf(item, bench) {
    const run = fitFile(bench, item, []);
    const warm = await bench.warm({
      ...item,
      analysis: { ...item.analysis, sampler: { warmup: 20, draws: 4 } },
    });
    const { units } = warm.problem.panel;
    const sweep = median(listOf(3, sweepTimer(warm)));
    return [[units.toLocaleString('en-GB'), figure(sweep), figure((1e6 * sweep) / units), ...costOf(run)]];
  },
};
