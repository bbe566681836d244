import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test as base } from '@playwright/test';
import { simulateCareers } from '../../replication/careers';
import { CLI } from './serve';

export const QUICK = ['--chains', '2', '--warmup', '50', '--draws', '100'];

/** Playwright's `test` for the built command line, which runs in an empty `folder` with a small careers.csv. */
export const test = base.extend<{
  folder: string;
  panelmix(...args: string[]): { status: number | null; stdout: string; stderr: string };
}>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  folder: ({}, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true });
    writeFileSync(join(outputDir, 'careers.csv'), simulateCareers(2, 150, 15, 1).csv);
    return use(outputDir);
  },
  panelmix: ({ folder }, use) =>
    use((...args) =>
      spawnSync(process.execPath, [CLI, ...args], { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 }),
    ),
});
