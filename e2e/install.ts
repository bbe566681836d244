// Installs the package into empty folders, from its tarball and from a git URL of the last commit, and uses each.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { simulateCareers } from '../replication/careers';
import { servePage } from './support/serve';

const PROGRAM = `import { fit, read, type Result } from 'panelmix';
const { result }: { result: Result } = await fit(await read('careers.csv'), { clusters: 2 });
console.log(JSON.stringify(result));
// @ts-expect-error The types know the models.
export const wrong = () => read('careers.csv').then((data) => fit(data, { model: 'nothing' }));
`;

const output = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function tryInstalled(folder: string, source: string) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"private": true, "type": "module"}');
  writeFileSync(join(folder, 'careers.csv'), simulateCareers(2, 150, 15, 1).csv);
  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  output(folder, 'npm', 'install', '--no-audit', '--no-fund', source);

  const bin = join(folder, 'node_modules/.bin/panelmix');
  const printed = output(folder, bin, 'fit', 'careers.csv', '--clusters', '2', '--json', '--out', 'results');
  assert.equal(JSON.parse(printed).fits[0].verdict.level, 'good');
  output(
    folder,
    resolve('node_modules/.bin/tsc'),
    '--ignoreConfig',
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    'program.ts',
  );
  assert.equal(output(folder, process.execPath, 'program.js'), printed);

  const server = await servePage(bin);
  try {
    for (const page of ['', 'panelmix.html'])
      assert.match(await (await fetch(server.url + page)).text(), /<title>panelmix/);
  } finally {
    server.stop();
  }
  console.log(`Installed from ${source}: the command line, the library and the page work.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'panelmix-install-'));
try {
  const tarball = output('.', 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .pop();
  await tryInstalled(join(scratch, 'from-tarball'), join(scratch, tarball));
  await tryInstalled(join(scratch, 'from-git'), `git+${pathToFileURL(resolve('.'))}`);
} finally {
  rmSync(scratch, { recursive: true });
}
