import { basename } from 'node:path';
import type { Analysis } from '../analysis/schema';
import { readTable } from '../data/read';
import { Session, type Source } from '../engine/session';
import { nodeMemoryLimit, nodePool } from '../workers/node-pool';
import { openFile } from './files';

export async function openSource(path: string, analysis?: Analysis): Promise<Source> {
  const file = await openFile(path);
  return { file, table: await readTable(file, basename(path), analysis) };
}

/** Does some work in a session whose chains run on worker threads, and ends the threads after it. */
export async function withSession<T>(
  workers: number | undefined,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  const pool = nodePool(workers);
  try {
    // They load while the file is read.
    pool.warmUp(2);
    return await work(new Session(pool, nodeMemoryLimit()));
  } finally {
    pool.close();
  }
}
