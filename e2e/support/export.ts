import { expect, type Locator, type Page } from '@playwright/test';
import { button, downloaded, dropFile, run } from './page';

const ANALYSIS = {
  columns: { id: 'id', time: 'year', outcome: ['state'] },
  clusters: 2,
  sampler: { chains: 2, warmup: 30, draws: 40, seed: 7 },
};

/** From the start page: drops the analysis, then the file, and runs. */
export async function fitOnPage(page: Page, csv: string, fileName = 'panel.csv'): Promise<void> {
  await dropFile(page, 'analysis.json', JSON.stringify(ANALYSIS));
  await expect(page.getByText('An analysis is waiting')).toBeVisible();
  await dropFile(page, fileName, csv);
  await run(page);
}

export async function nameClusters(page: Page, names: string[]): Promise<void> {
  await button(page, 'Names and colours').click();
  for (const [k, name] of names.entries()) await page.getByLabel(`Name of Cluster ${k + 1}`).fill(name);
  await button(page, 'Apply').click();
  await expect(clusterBar(page)).toContainText(names[0]);
}

export const clusterBar = (page: Page): Locator => page.getByRole('group', { name: 'Highlight a cluster' });

/** Opens a menu by its button and picks an item, from the group of that name if one is given. */
export async function choose(menu: Locator, item: string | RegExp, group?: string | RegExp): Promise<void> {
  await menu.click();
  const open = menu.page().getByRole('menu');
  await (group ? open.getByRole('group', { name: group }) : open)
    .getByRole('menuitem', { name: item })
    .click();
  await expect(open).toBeHidden();
}

/** The file from one of the Download menu's dialogs, with the named boxes ticked. */
export async function downloadPack(
  page: Page,
  item: string,
  ...ticked: string[]
): ReturnType<typeof downloaded> {
  await choose(button(page, 'Download'), new RegExp(`^${item}`));
  const dialog = page.getByRole('dialog');
  for (const label of ticked) await dialog.getByLabel(label).check();
  const file = await downloaded(page, () => button(dialog, 'Download').click());
  await expect(dialog).toBeHidden();
  return file;
}
