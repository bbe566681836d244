// Finds a Chromium for the browser tests, or installs one.
import { spawnSync } from 'node:child_process';
import { findBrowser } from './find-browser';

const sudo = process.getuid?.() === 0 ? '' : 'sudo -n ';
const INSTALLERS = [
  'npx playwright install --with-deps --no-shell chromium',
  'npx playwright install --no-shell chromium',
  `${sudo}apt-get update && ${sudo}apt-get install -y chromium`,
];
const INSTALL_LIMIT_MS = 240_000;

function works(): boolean {
  const browser = findBrowser();
  // Chrome on Windows opens a window instead of printing its version.
  return (
    browser !== undefined && (process.platform === 'win32' || spawnSync(browser, ['--version']).status === 0)
  );
}

for (const command of INSTALLERS) {
  if (works()) break;
  console.error(`No Chromium was found. Trying: ${command}`);
  spawnSync(command, { shell: true, stdio: 'inherit', timeout: INSTALL_LIMIT_MS });
}

if (works()) console.log(`The browser tests use ${findBrowser()}.`);
else {
  console.error('Chromium could not be installed. Install it yourself, or set PANELMIX_BROWSER to its path.');
  process.exitCode = 1;
}
