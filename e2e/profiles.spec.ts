import { pupilProfilesCsv } from '../src/families/profiles/examples/pupils';
import { card, dropFile, finished, openTab, run, verdict } from './support/page';
import { expect, test } from './support/test';

test('a cross-section with gaps goes from the drop to profiles, and is compared with its complete cases', async ({
  page,
}) => {
  await page.goto('/');
  await dropFile(page, 'pupils.csv', pupilProfilesCsv(200));
  await run(page);
  await expect(await card(page, 'profiles')).toContainText('belonging');
  await expect(await card(page, 'principal-components')).toContainText(
    'Missing values stand at their posterior means',
  );

  await openTab(page, 'Compare');
  await page.getByRole('button', { name: /Complete cases only/ }).click();
  await finished(page);
  await expect(await card(page, 'complete-cases')).toContainText('Left out');
});

test('the example with waves shows who moves', async ({ page }) => {
  await page.goto('/');
  await page.locator('[data-example=school-years]').click();
  await finished(page);
  await expect(verdict(page)).toContainText('can be trusted');
  await expect(await card(page, 'moves')).toContainText('grade 3 to grade 6');
  await expect(await card(page, 'commonest-paths')).toContainText('All other paths together');
});
