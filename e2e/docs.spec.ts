import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect } from '@playwright/test';
import { QUICK, test } from './support/command';
import { CLI } from './support/serve';

const PAGES = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

// A block's language may be followed by a file name: the block is then that file, and a script is run.
const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm)].map(
    ([, language, name, text]) => ({ language, name, text }),
  );
const commandsOf = ({ language, text }) =>
  language === 'sh'
    ? text
        .replaceAll('\\\n', '')
        .split('\n')
        .filter((line) => /^(npx )?panelmix [a-z]/.test(line))
    : [];

for (const page of PAGES.filter((name) => blocksOf(name).flatMap(commandsOf).length > 0))
  test(`the commands of ${page} run as shown`, ({ folder }) => {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/panelmix'), 'junction');
    for (const block of blocksOf(page)) {
      if (block.name) writeFileSync(join(folder, block.name), block.text);
      for (const command of block.name.endsWith('.mjs') ? [`node ${block.name}`] : commandsOf(block)) {
        // Short chains, since it is the command that is tested here.
        const line = command
          .replace(/panelmix fit/, `$& ${QUICK.join(' ')}`)
          .replace(/^(npx )?panelmix/, `node "${CLI}"`);
        const { status, stderr } = spawnSync(line, {
          cwd: folder,
          shell: true,
          encoding: 'utf8',
          maxBuffer: 2 ** 28,
        });
        expect(status, `${command}\n${stderr}`).toBe(0);
        expect(stderr, command).not.toMatch(/does not apply|is left out/);
      }
    }
  });
