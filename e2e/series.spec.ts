import { regionalGrowthCsv } from '../src/families/series/examples/regional-growth';
import { button, card, dropFile, openTab, run, step } from './support/page';
import { expect, test } from './support/test';

test('numeric series: a term is added by a click, and forecasts follow its future values', async ({
  page,
}) => {
  await page.goto('/');
  await dropFile(page, 'regions.csv', regionalGrowthCsv(40).replace(/,[a-z_ ]+$/gm, ''));
  await step(page, 'Model').click();
  await page.getByRole('radio', { name: /^oil_change\W+By cluster/ }).check();
  await expect(page.getByRole('radio', { name: /^oil_change, lag 1\W+Pooled/ })).toBeVisible();
  await run(page);

  await expect(await card(page, 'regression-coefficients')).toContainText('oil_change');
  await openTab(page, 'Members');
  await expect((await card(page, 'forecasts')).locator('[data-tip^="2028: median"]').first()).toBeAttached();
  await openTab(page, 'Compare');
  await expect(button(page, /Lag orders/)).toBeVisible();
});
