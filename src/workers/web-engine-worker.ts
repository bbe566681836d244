import { expose } from 'comlink';
import { Engine } from '../engine/engine';
import { Session } from '../engine/session';
import { keepErrorsWhole } from './errors';
import { Pool, type Spawn } from './pool';
import type { ToEngine, ToPage } from './web-messages';

const MOST_WORKERS = 8;
const WARM_WORKERS = 4;
/** About what a browser lets one tab hold. */
const MEMORY_LIMIT = 3e9;

const failureHandlers = new Map<number, (error: Error) => void>();
let lastWorker = 0;

function tellPage(message: ToPage): void {
  self.postMessage(message, { transfer: 'port' in message ? [message.port] : [] });
}

const spawn: Spawn = (onFailure) => {
  const id = ++lastWorker;
  const { port1, port2 } = new MessageChannel();
  failureHandlers.set(id, onFailure);
  tellPage({ spawn: id, port: port2 });
  return {
    endpoint: port1,
    terminate() {
      failureHandlers.delete(id);
      port1.close();
      tellPage({ terminate: id });
    },
  };
};

const pool = new Pool(Math.min(MOST_WORKERS, navigator.hardwareConcurrency || 2), spawn);
keepErrorsWhole();
self.addEventListener('message', ({ data, ports: [port] }: MessageEvent<ToEngine>) => {
  if (port) expose(new Engine(new Session(pool, MEMORY_LIMIT)), port);
  else failureHandlers.get(data.failed)?.(new Error(data.message));
});
pool.warmUp(WARM_WORKERS);
