// Time and peak memory from a file on disk to a dataset, each case in a process of its own.
// npx tsx bench/reading.ts [MILLIONS OF ROWS …]
import { execFileSync } from 'node:child_process';
import { appendFileSync, createReadStream, mkdtempSync, openAsBlob, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';
import { prepareDataset } from '../src/data/prepare';
import { readTable } from '../src/data/read';

const PERIODS = 20;
const STATES = ['employed', 'jobless', 'school', 'training'];

/** Long layout, sorted by year so that no unit's rows are neighbours. Nearly every wage is different. */
function writePanel(path: string, rows: number): void {
  appendFileSync(path, 'id,year,status,sex,wage\n');
  const units = rows / PERIODS;
  for (let period = 0; period < PERIODS; period++) {
    const lines = Array.from({ length: units }, (_, unit) => {
      const mixed = Math.imul(period * units + unit, 0x9e3779b1) >>> 0;
      return `P${unit},${2000 + period},${STATES[mixed >>> 30]},${unit % 2 ? 'f' : 'm'},${(mixed % 9_999_991) / 100}\n`;
    });
    appendFileSync(path, lines.join(''));
  }
}

async function cpuSeconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

async function measure(path: string): Promise<Record<string, number>> {
  const tables: Awaited<ReturnType<typeof readTable>>[] = [];
  const read = await cpuSeconds(async () => tables.push(await readTable(await openAsBlob(path), path)));
  const prepare = await cpuSeconds(() => prepareDataset(tables[0], {}));
  const peak = process.resourceUsage().maxRSS / 1024;
  // The baseline only cuts the text into cells, and keeps nothing.
  const baseline = await cpuSeconds(
    () => new Promise((complete) => Papa.parse(createReadStream(path), { chunk: () => {}, complete })),
  );
  return { 'read (s)': read, 'prepare (s)': prepare, 'papaparse alone (s)': baseline, 'peak (MB)': peak };
}

function compare(sizes: number[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'panelmix-reading-'));
  try {
    const results = sizes.map((millions) => {
      const path = join(folder, `${millions}.csv`);
      writePanel(path, millions * 1e6);
      const output = execFileSync(process.execPath, [...process.execArgv, process.argv[1], '--file', path]);
      const figures: Record<string, number> = {
        'file (MB)': statSync(path).size / 1e6,
        ...JSON.parse(String(output)),
      };
      return {
        'million rows': millions,
        ...Object.fromEntries(
          Object.entries(figures).map(([name, value]) => [name, Number(value.toPrecision(3))]),
        ),
      };
    });
    console.table(results);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const options = process.argv.slice(2);
if (options[0] === '--file') console.log(JSON.stringify(await measure(options[1])));
else compare(options.length > 0 ? options.map(Number) : [1, 10]);
