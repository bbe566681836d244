// The main path in an installed Firefox, which Playwright cannot drive: from the served page and from file://.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { simulateCareers } from '../replication/careers';
import { onPath } from '../scripts/find-browser';
import { CLI, servePage } from './support/serve';

const executablePath = process.env.PANELMIX_FIREFOX ?? onPath(['firefox-esr', 'firefox']);
assert.ok(
  executablePath,
  'No Firefox was found. Install one (apt-get install firefox-esr), or set PANELMIX_FIREFOX.',
);

const scratch = mkdtempSync(join(tmpdir(), 'panelmix-firefox-'));
const file = join(scratch, 'careers.csv');
writeFileSync(file, simulateCareers(3, 300, 20, 1).csv);
const [expected] = JSON.parse(
  execFileSync(process.execPath, [CLI, 'fit', file, '--json'], { encoding: 'utf8' }),
).fits;

const server = await servePage();
const browser = await puppeteer.launch({
  browser: 'firefox',
  executablePath,
  defaultViewport: { width: 1440, height: 900 },
});
try {
  for (const url of [server.url, pathToFileURL('dist/page/panelmix.html').href]) {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    page.setDefaultTimeout(60_000);
    await page.goto(url);
    await (await page.waitForSelector('input[type=file]')).uploadFile(file);
    await page.locator('::-p-xpath(//button[normalize-space()="Run"])').click();
    const verdict = await page.waitForSelector('[aria-label="Verdict"]');
    assert.match(await verdict.evaluate((node) => node.textContent), /can be trusted/);

    // The chains are those of the command line, so the balloons carry its numbers.
    const stay = expected.parameters.find(({ name }) => name === 'transition').mean.toFixed(3);
    await page.waitForSelector(`[data-view="transitions"] [data-tip*="${stay}"]`);
    await page.locator('::-p-xpath(//*[@role="tab"][contains(., "Members")])').click();
    await (await page.waitForSelector('[data-view="index-plot"]')).scrollIntoView();
    await page.waitForSelector('[data-view="index-plot"] svg [data-tip]');
    assert.deepEqual(errors, []);
    await page.close();
    console.log(`${await browser.version()} passes at ${url}`);
  }
} finally {
  await browser.close();
  server.stop();
  rmSync(scratch, { recursive: true });
}
