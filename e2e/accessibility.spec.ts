import {
  button,
  card,
  dropFile,
  enter,
  expectAccessible,
  finished,
  openTab,
  run,
  showAllCards,
  step,
} from './support/page';
import { stayersAndMovers } from './support/panels';
import { expect, test } from './support/test';

async function check(page) {
  await expectAccessible(page);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(
    page.viewportSize().width,
  );
}

for (const [colorScheme, width] of [
  ['light', 1440],
  ['dark', 390],
])
  test.describe(`${colorScheme}, ${width} pixels wide`, () => {
    test.use({ colorScheme, viewport: { width, height: 900 }, contextOptions: { reducedMotion: 'reduce' } });

    test('no screen has a serious violation, or scrolls sideways', async ({ page }) => {
      await page.goto('/');
      await page.getByRole('region', { name: 'Saved work' }).waitFor();
      await check(page);
      await dropFile(page, 'careers.csv', stayersAndMovers());
      await button(page, 'Run').waitFor();
      await check(page);

      await step(page, 'Model').click();
      await button(page, 'sex').click();
      await page.getByRole('radio', { name: 'A range' }).check();
      await enter(page, 'From', 2);
      await enter(page, 'To', 3);
      for (const fold of ['Options', 'Priors', 'Sampler'])
        await page.getByText(fold, { exact: true }).click();
      await enter(page, 'Thinning', 100_000);
      await check(page);
      await button(page, 'Run').click();
      await card(page, 'transitions');
      await expect(page.getByRole('region', { name: 'Running' }).getByRole('status')).toContainText('%');
      await check(page);
      await button(page, 'Cancel').click();

      await page.getByText('Sampler', { exact: true }).click();
      await enter(page, 'Thinning', '');
      await enter(page, 'Draws', 100);
      await run(page);
      await button(page, 'Names and colours').click();
      await check(page);
      await page.keyboard.press('Escape');
      for (const tab of ['Clusters', 'Covariates', 'Diagnostics', 'Compare', 'Members']) {
        await openTab(page, tab);
        await showAllCards(page);
        await check(page);
      }
      await page.getByRole('link', { name: 'p1', exact: true }).click();
      await showAllCards(page);
      await check(page);
    });
  });

test('the keyboard alone gets from the start page to a downloaded table and a unit', async ({ page }) => {
  async function reach(target) {
    await target.waitFor();
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`The Tab key never reached ${target}.`);
  }
  async function use(target, ...keys) {
    await reach(target);
    for (const key of keys) await page.keyboard.press(key);
  }

  await page.goto('/');
  // Playwright takes a moment to begin intercepting the dialog, so it is asked well before the key is pressed.
  const chooser = page.waitForEvent('filechooser');
  await use(button(page, 'Choose a file'), 'Enter');
  await (
    await chooser
  ).setFiles({
    name: 'careers.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from(stayersAndMovers()),
  });
  await use(page.getByRole('link', { name: 'Choose a model' }), 'Enter');
  await use(page.getByRole('radio', { name: 'From the data' }), 'ArrowRight');
  await use(button(page, 'Number of clusters: one fewer'), 'Enter');
  await use(button(page, 'Run'), 'Enter');
  await finished(page);
  await expect(page.getByRole('heading', { level: 1 })).toContainText('2 clusters');

  await use(button(page, 'Names and colours'), 'Enter');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(button(page, 'Names and colours')).toBeFocused();

  const balloons = await card(page, 'transitions');
  await use(balloons.getByRole('radio', { name: 'Figure' }), 'ArrowRight');
  await expect(balloons.getByRole('table')).toBeVisible();
  await use(button(page, 'Export Transition probabilities'), 'Enter');
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  await page.keyboard.type('LaT');
  await expect(page.getByRole('menuitem', { name: 'LaTeX' })).toBeFocused();
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  expect(download.suggestedFilename()).toMatch(/\.tex$/);

  await use(page.getByRole('tab', { name: 'Clusters' }), 'ArrowRight');
  await use(page.getByRole('link', { name: 'p2', exact: true }), 'Enter');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Unit p2');
});
