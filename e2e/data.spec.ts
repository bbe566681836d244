import { button, dropFile, expectAccessible, step } from './support/page';
import { expect, test } from './support/test';

const PEOPLE = Array.from({ length: 40 }, (_, person) => person + 1);
const YEARS = [2001, 2002, 2003, 2004, 2005, 2006];
const STATES = ['work', 'school', 'home'];

/** Semicolons and decimal commas, with -99 among the wages and one person seen only once. */
const SURVEY = [
  'id;year;status;wage;sex;entry',
  ...PEOPLE.flatMap((person) =>
    YEARS.map((year) => {
      const wage =
        (person + year) % 17 === 0
          ? '-99'
          : (person + year) % 7 === 0
            ? '0'
            : `${1000 + ((person * year) % 901)},5`;
      return [
        person,
        year,
        STATES[Math.floor((person * year) / 5) % 3],
        wage,
        person % 2 ? 'f' : 'm',
        1975 + (person % 3),
      ].join(';');
    }),
  ),
  '999;2001;work;1200,5;f;1975',
].join('\n');

const heading = (page) => page.getByRole('heading', { level: 1 });

test('a file is understood, and prepared by clicking', async ({ page }) => {
  await page.goto('/');
  await dropFile(page, 'survey.csv', SURVEY);
  await expect(heading(page)).toHaveText('40 units, 6 years, 3 states');
  await expect(page.getByLabel('Role of status')).toHaveValue('outcome');
  await expect(page.getByRole('definition')).toHaveText('999');

  await page.getByText('Rename, merge and order states').click();
  await page.getByLabel('Name of state school').fill('home');
  await page.keyboard.press('Enter');
  await expect(heading(page)).toHaveText('40 units, 6 years, 2 states');

  await page.getByLabel('Role of wage').selectOption('Outcome');
  await button(page, 'Treat -99 as missing').click();
  await expect(button(page, 'Treat -99 as missing')).toBeHidden();
  await page.getByLabel('Read the outcome as').selectOption('binned');
  await page.getByLabel('Zero is a state of its own').check();
  await expect(heading(page)).toHaveText('40 units, 5 to 6 years, 6 states');
  await expect(page.getByRole('group', { name: 'Cut points' }).getByRole('row')).toHaveCount(
    1 + YEARS.length,
  );

  await page.getByText('Which units').click();
  await page.getByLabel('Filter by a column').selectOption('sex');
  await button(page, 'm').click();
  await expect(heading(page)).toContainText('20 units');
  await expectAccessible(page);

  await step(page, 'Model').click();
  await button(page, 'entry').click();
  await button(page, 'As categories').click();
  await page.getByLabel('Reference of entry').selectOption('1977');
  await expect(page.getByText('2 terms beside the intercept: entry=1975, entry=1976.')).toBeVisible();
});

test('bad input names its cause, and what was open stays', async ({ page }) => {
  await page.goto('/');
  await dropFile(page, 'survey.csv', SURVEY);
  await expect(heading(page)).toContainText('40 units');

  await dropFile(page, 'photo.png', Buffer.from('89504e470d0a1a0a', 'hex'));
  await expect(page.getByRole('alert')).toContainText('is a picture');
  await button(page, 'Back to survey.csv').click();
  await expect(heading(page)).toContainText('40 units');

  await dropFile(page, 'twice.csv', 'id,day,state\n1,1,a\n1,2,b\n1,2,a\n2,1,b\n2,2,b\n<b>3</b>,1,a');
  await expect(page.getByRole('alert')).toContainText('Unit "1" has two rows for day 2 (rows 3 and 4)');
  await expect(page.getByRole('cell', { name: '<b>3</b>' })).toBeVisible();
  await button(page, 'Take each row as the next period').click();
  await expect(heading(page)).toContainText('3 units, 1 to 3 visits');
});
