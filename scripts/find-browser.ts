import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export function onPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** The Chromium to test with: that of `PANELMIX_BROWSER`, one on the PATH, or Playwright's own. */
export function findBrowser(): string | undefined {
  const given = process.env.PANELMIX_BROWSER;
  if (given && !existsSync(given))
    throw new Error(`PANELMIX_BROWSER is "${given}", but there is no such file.`);
  return given || (onPath(NAMES) ?? [chromium.executablePath()].find((path) => existsSync(path)));
}
