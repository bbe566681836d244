import { test as base, expect } from '@playwright/test';
import { servePage } from './serve';

/** Playwright's `test`, with the built page at `/`. An uncaught error in the page fails the test. */
export const test = base.extend<object, { pageUrl: string }>({
  pageUrl: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await servePage();
      await use(server.url);
      server.stop();
    },
    { scope: 'worker' },
  ],
  baseURL: ({ pageUrl }, use) => use(pageUrl),
  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export { expect };
