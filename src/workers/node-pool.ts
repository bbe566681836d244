import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { keepErrorsWhole } from './errors';
import { Pool } from './pool';

/** The build puts it beside every other file of dist/node. */
const WORKER_FILE = 'worker.js';

/** In bytes: most of the machine's memory, or of its container's. */
export function nodeMemoryLimit(): number {
  return 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

export function nodePool(size = availableParallelism()): Pool {
  keepErrorsWhole();
  return new Pool(size, (onFailure) => {
    // Flags such as --input-type belong to the program that calls the library, not to its workers.
    const worker = new Worker(new URL(/* @vite-ignore */ WORKER_FILE, import.meta.url), { execArgv: [] });
    worker.on('error', onFailure);
    worker.on('exit', (code) => onFailure(new Error(`it ended with code ${code}`)));
    return { endpoint: nodeEndpoint(worker), terminate: () => void worker.terminate() };
  });
}
