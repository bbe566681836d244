import { wageMobilityCsv } from '../src/families/categorical/examples/wage-mobility';
import { button, card, dropFile, openTab, run, step } from './support/page';
import { expect, test } from './support/test';

test('options are set by clicking, a contradiction is named and mended, and the prior is checked', async ({
  page,
}) => {
  await page.goto('/');
  await dropFile(page, 'careers.csv', wageMobilityCsv(150));
  await step(page, 'Model').click();
  await page.getByRole('radio', { name: 'One number' }).check();
  await button(page, 'Number of clusters: one fewer').click();
  await page.locator('summary', { hasText: 'Options' }).click();

  await page.getByRole('group', { name: 'States with no exit' }).getByRole('button', { name: '5' }).click();
  await expect(page.getByText(/Unit "\d+" goes from "5" in .* "5" has no exit/)).toBeVisible();
  await button(page, 'Allow moves out of "5"').click();
  await page.getByRole('group', { name: 'Matrices change in' }).getByRole('button', { name: '10' }).click();
  await run(page);

  const spells = await card(page, 'spell-lengths');
  await spells.getByLabel('Matrix').selectOption('10 to 26');
  await expect(spells.getByRole('figure', { name: /Expected spell lengths, 10 to 26/ })).toBeVisible();

  await openTab(page, 'Compare');
  await button(page, 'Check how much the prior matters').click();
  await expect(page.locator('[data-view="prior-sensitivity"]')).toBeAttached();
  await expect(await card(page, 'prior-sensitivity')).toContainText('Prior 4 times stronger');
});
