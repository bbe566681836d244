// Makes docs/screenshot.png from the built page: `npm run screenshot`.
import { chromium } from '@playwright/test';
import { button, card, finished } from '../e2e/support/page';
import { servePage } from '../e2e/support/serve';
import { findBrowser } from './find-browser';

const server = await servePage();
const browser = await chromium.launch({ executablePath: findBrowser() });
try {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, deviceScaleFactor: 1.5 });
  await page.goto(server.url);
  await page.locator('[data-example="wage-mobility"]').click();
  await finished(page);
  await button(page, 'Names and colours').click();
  await button(page, 'Use the suggested names').click();
  await button(page, 'Apply').click();
  await button(page, 'Cluster 1').waitFor({ state: 'detached' });
  const balloons = await card(page, 'transitions');
  await page.mouse.click(0, 0);
  const { y, height } = (await balloons.boundingBox())!;
  await page.screenshot({
    path: 'docs/screenshot.png',
    clip: { x: 0, y: 0, width: 1440, height: y + height + 14 },
  });
} finally {
  await browser.close();
  server.stop();
}
