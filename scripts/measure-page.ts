// Measures the built page at scale, on Linux: `npm run bench:page -- [units] [most seconds of sampling] [curves]`.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chromium, type Browser, type Page } from '@playwright/test';
import { curves } from '../bench/simulate';
import { askForClusters, button, exported, openTab, showAllCards, step, verdict } from '../e2e/support/page';
import { servePage } from '../e2e/support/serve';
import { womensCareersCsv } from '../src/families/categorical/examples/womens-careers';
import { findBrowser } from './find-browser';

const [units = 183_805, mostSeconds = 120] = process.argv.slice(2, 4).map(Number);
/** Counts at ten irregular visits, in place of careers. */
const areCurves = process.argv[4] === 'curves';

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** CPU time, in microseconds. */
  tdur?: number;
  args?: { name?: string };
}

/** A page and all its workers share one process. */
async function peakMegabytes(browser: Browser): Promise<number> {
  const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo');
  const peakOf = (id: number): number =>
    Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))![1]);
  return (
    Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => peakOf(id))) / 1024
  );
}

/** In CPU time, which other work on the machine does not stretch. */
function longestTaskMs(trace: Buffer): number {
  const events: TraceEvent[] = JSON.parse(trace.toString()).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const main = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const tasks = events.filter((event) => event.name === 'RunTask' && main.has(threadOf(event)));
  return tasks.reduce((longest, { tdur = 0 }) => Math.max(longest, tdur), 0) / 1000;
}

async function firstBalloonsMs(page: Page): Promise<number> {
  const ms = await page.evaluate<number>(`new Promise((resolve) => {
    const start = performance.now();
    const look = () => document.querySelector('.figure > svg') && resolve(performance.now() - start);
    new MutationObserver(look).observe(document.body, { subtree: true, childList: true });
    document.querySelector('[data-example="wage-mobility"]').click();
  })`);
  await verdict(page).waitFor();
  return ms;
}

async function fitLargePanel(page: Page): Promise<void> {
  await page.getByRole('link', { name: 'start page' }).click();
  // From the disk, since Playwright would decode a buffer on the very thread that is measured.
  const file = 'node_modules/.cache/careers.csv';
  mkdirSync('node_modules/.cache', { recursive: true });
  writeFileSync(
    file,
    areCurves ? curves(['id', 'time', 'count'], units, 10, 'poisson') : womensCareersCsv(units),
  );
  await page.locator('input[type=file]').first().setInputFiles(file);
  await page.getByText('careers.csv:').waitFor();
  await step(page, 'Model').click();
  if (areCurves) await askForClusters(page, 3);
  else {
    for (const name of ['group', 'children', 'age', 'First state']) await button(page, name).click();
    await button(page.getByRole('group', { name: 'age', exact: true }), 'With its square').click();
  }
  await button(page, 'Run').click();
  await verdict(page)
    .waitFor({ timeout: 1000 * mostSeconds })
    .catch(() => button(page, 'Stop and keep what is there').click());
  await verdict(page).waitFor();
}

async function lookAround(page: Page): Promise<void> {
  for (const tab of ['Clusters', 'Covariates', 'Diagnostics', 'Compare', 'Members']) {
    if (areCurves && tab === 'Covariates') continue;
    await openTab(page, tab);
    await showAllCards(page);
  }
  await button(page, 'Certainty').click();
  await page.locator('.members').evaluate((box) => box.scrollTo(0, box.scrollHeight / 2));
  await page.getByLabel('Search').pressSequentially('183');
  await exported(page, 'Export members', 'CSV');
}

const server = await servePage();
const browser = await chromium.launch({ executablePath: findBrowser() });
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(120_000);
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await page.goto(server.url);
  // As long as it takes to read the start page, during which the workers warm up.
  await page.waitForTimeout(3000);
  console.log(
    `From the example's click to its first balloon plot: ${(await firstBalloonsMs(page)).toFixed(0)} ms`,
  );
  await fitLargePanel(page);
  await lookAround(page);
  console.log(
    `Peak memory of the page and its workers, with ${units} units: ${(await peakMegabytes(browser)).toFixed(0)} MB`,
  );
  console.log(
    `Longest task on the page's thread: ${longestTaskMs(await browser.stopTracing()).toFixed(0)} ms`,
  );
} finally {
  await browser.close();
  server.stop();
}
