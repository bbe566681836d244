import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { PANEL, parquetPanel, sample, workbookOf, zipOf } from '../tests/data/files/samples';
import { dropFile } from './support/page';
import { expect, test } from './support/test';

const FILES = {
  'xz.rds': sample('xz.rds'),
  'bzip2.rds': sample('bzip2.rds'),
  'zstd.rds': sample('zstd.rds'),
  'panel.zip': zipOf({ 'panel.xpt': sample('version-5.xpt') }),
  'panel.xlsx': workbookOf([{ rows: PANEL }]),
  'panel.parquet': parquetPanel({ codec: 'GZIP', compressors: { GZIP: (bytes) => gzipSync(bytes) } }),
};

for (const [where, address] of [
  ['the hosted page', '/'],
  ['panelmix.html', pathToFileURL('dist/page/panelmix.html').href],
])
  test(`${where} loads each reader within its security policy`, async ({ page }) => {
    const complaints = [];
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    await page.goto(address);
    for (const [name, bytes] of Object.entries(FILES)) {
      await dropFile(page, name, Buffer.from(bytes));
      await expect(page.getByText(new RegExp(`^${name}.*: 6 rows, 4 columns`))).toBeVisible();
    }
    expect(complaints).toEqual([]);
  });
