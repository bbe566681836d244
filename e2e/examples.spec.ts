import { MODELS } from '../src/analysis/catalogue';
import { EXAMPLES } from '../src/families/examples';
import { finished, openTab, showAllCards, verdict } from './support/page';
import { expect, test } from './support/test';

const TABS = ['Clusters', 'Covariates', 'Diagnostics', 'Compare', 'Members'];

test('every model has an example', () => {
  expect(new Set(EXAMPLES.map(({ analysis }) => analysis.model))).toEqual(
    new Set(MODELS.map(({ name }) => name)),
  );
});

for (const { id, question } of EXAMPLES)
  test(`one click runs the example ${id}, and every card of its results is drawn`, async ({ page }) => {
    await page.goto('/');
    await page.getByRole('button', { name: question }).click();
    await finished(page);
    await expect(verdict(page)).not.toContainText('Do not rely');
    await expect(page.locator('.figure > svg').first()).toBeVisible();

    for (const tab of TABS) {
      await openTab(page, tab);
      await showAllCards(page);
      expect(await page.getByRole('alert').allTextContents()).toEqual([]);
    }
    await page.getByRole('group', { name: 'Members' }).getByRole('link').first().click();
    await expect(page.getByRole('heading', { level: 1 })).toContainText('Unit');
    await showAllCards(page);
    expect(await page.getByRole('alert').allTextContents()).toEqual([]);
  });
