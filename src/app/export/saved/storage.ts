import { createStore, promisifyRequest, type UseStore } from 'idb-keyval';
import type { KeptRun } from '../../../engine/project-service';

export const STORAGE_VERSION = 1;

/** What IndexedDB holds under `run:<key>`. A data file lies once under `data:<dataKey>`, however many runs use it. */
export interface StoredRun extends Omit<KeptRun, 'data'> {
  /** This and `dataKey` mean the same in every version. */
  version: number;
  dataKey?: string;
  /** In milliseconds. Runs are restored in this order. */
  firstSaved: number;
}

const keysOf = (kind: 'run' | 'data'): IDBKeyRange => IDBKeyRange.bound(`${kind}:`, `${kind};`);

let store: UseStore | undefined;

/** One transaction, so that neither a crash nor another tab sees half of a change. */
async function transact<Result>(
  mode: IDBTransactionMode,
  work: (records: IDBObjectStore) => Promise<Result>,
): Promise<Result> {
  store ??= createStore('panelmix', 'saved-work');
  return store(mode, async (records) => {
    const working = work(records).catch((error: unknown) => {
      // A request that fails ends the transaction by itself, but one that throws does not.
      if (!records.transaction.error) records.transaction.abort();
      throw error;
    });
    const [result, committed] = await Promise.allSettled([working, promisifyRequest(records.transaction)]);
    if (result.status === 'rejected') throw records.transaction.error ?? result.reason;
    if (committed.status === 'rejected') throw committed.reason;
    return result.value;
  });
}

async function dropUnusedData(records: IDBObjectStore): Promise<void> {
  const runs: (StoredRun | null)[] = await promisifyRequest(records.getAll(keysOf('run')));
  const used = new Set(runs.map((run) => `data:${run?.dataKey}`));
  for (const key of await promisifyRequest(records.getAllKeys(keysOf('data'))))
    if (!used.has(String(key))) records.delete(key);
}

/**
 * Returns the run's key. A run that has changed gets a new one in place of `oldKey`, so that two tabs that both
 * lengthen a run do not overwrite each other.
 */
export function putRun({ data, ...run }: KeptRun, oldKey?: string): Promise<string> {
  const key = `run:${crypto.getRandomValues(new Uint32Array(2)).join('-')}`;
  return transact('readwrite', async (records) => {
    const old: StoredRun | undefined = oldKey && (await promisifyRequest(records.get(oldKey)));
    const firstSaved = old?.firstSaved ?? Date.now();
    records.put(
      { ...run, version: STORAGE_VERSION, dataKey: data?.key, firstSaved } satisfies StoredRun,
      key,
    );
    if (data && !(await promisifyRequest(records.count(`data:${data.key}`))))
      records.put(data.file, `data:${data.key}`);
    if (oldKey) records.delete(oldKey);
    await dropUnusedData(records);
    return key;
  });
}

/** A run that has been forgotten, perhaps in another tab, stays so. */
export function putAppearances(key: string, appearances: unknown): Promise<void> {
  return transact('readwrite', async (records) => {
    const run: StoredRun | undefined = await promisifyRequest(records.get(key));
    if (run) records.put({ ...run, appearances }, key);
  });
}

export function deleteRun(key: string): Promise<void> {
  return transact('readwrite', async (records) => {
    records.delete(key);
    await dropUnusedData(records);
  });
}

export function deleteAll(): Promise<void> {
  return transact('readwrite', (records) => promisifyRequest(records.clear()));
}

/** The oldest first. The files are handles, which are read only when they are used. */
export function readRuns(): Promise<{ key: string; version: number; run: KeptRun }[]> {
  return transact('readonly', async (records) => {
    const keys = await promisifyRequest(records.getAllKeys(keysOf('run')));
    const read = keys.map(async (key) => {
      const { version, dataKey, firstSaved, ...run }: StoredRun = {
        ...(await promisifyRequest(records.get(key))),
      };
      const file: Blob | undefined = await promisifyRequest(records.get(`data:${dataKey}`));
      return {
        key: String(key),
        version,
        firstSaved,
        run: { ...run, data: file && { key: dataKey!, file } },
      };
    });
    return (await Promise.all(read)).sort((a, b) => a.firstSaved - b.firstSaved);
  });
}

export async function usage(): Promise<{ runs: number; files: number; bytes: number }> {
  const runs = (await readRuns()).map(({ run }) => run);
  const files = new Map(runs.flatMap(({ data }) => (data ? [[data.key, data.file]] : [])));
  const blobs = [...runs.map(({ project }) => project), ...files.values()];
  return {
    runs: runs.length,
    files: files.size,
    bytes: blobs.reduce((sum, blob) => sum + (blob?.size ?? 0), 0),
  };
}
