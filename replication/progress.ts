import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';

const FOLDER = new URL('../node_modules/.cache/replication/', import.meta.url);

/** Works through the jobs in order. An interrupted study goes on where it stopped; a finished one leaves nothing behind. */
export async function resumably<Job, Result>(
  study: string,
  jobs: Job[],
  work: (job: Job) => Promise<Result>,
): Promise<Result[]> {
  const file = new URL(`${study}.jsonl`, FOLDER);
  mkdirSync(FOLDER, { recursive: true });
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').slice(0, -1) : [];
  if (lines.length > 0)
    console.log(`${study}: going on after ${lines.length}. To start afresh, delete ${file.pathname}`);
  for (const job of jobs.slice(lines.length)) {
    lines.push(JSON.stringify(await work(job)));
    appendFileSync(file, `${lines.at(-1)}\n`);
    if (lines.length % 20 === 0) console.log(`${study}: ${lines.length} of ${jobs.length}`);
  }
  rmSync(file);
  return lines.map((line) => JSON.parse(line));
}
