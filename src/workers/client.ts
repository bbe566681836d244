import { wrap, type Remote } from 'comlink';
import type { Engine } from '../engine/engine';
import { keepErrorsWhole } from './errors';

import type { ToEngine, ToPage } from './web-messages';
import { startEngineWorker, startTaskWorker } from './web-start';

type RemoteEngine = { [Service in keyof Engine]: Remote<Engine[Service]> };

const failureListeners = new Set<(error: Error) => void>();

const messageOf = (event: ErrorEvent): string => event.message || 'its script could not be loaded';

function connect(): RemoteEngine {
  keepErrorsWhole();
  const worker = startEngineWorker();
  const pool = new Map<number, Worker>();
  worker.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
    if ('terminate' in data) {
      pool.get(data.terminate)?.terminate();
      pool.delete(data.terminate);
      return;
    }
    const taskWorker = startTaskWorker();
    taskWorker.addEventListener('error', (event) =>
      worker.postMessage({ failed: data.spawn, message: messageOf(event) } satisfies ToEngine),
    );
    taskWorker.postMessage(null, [data.port]);
    pool.set(data.spawn, taskWorker);
  });
  worker.addEventListener('error', (event) => {
    const error = new Error(
      `The worker that does the computing stopped: ${messageOf(event)}. Reload the page.`,
    );
    for (const listener of failureListeners) listener(error);
  });
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(null, [port2]);
  return wrap<Engine>(port1) as unknown as RemoteEngine;
}

let connection: RemoteEngine | undefined;

/** Starts the workers ahead of their first use. */
export function warmUp(): RemoteEngine {
  return (connection ??= connect());
}

/** The page's handle on the engine. A callback must be wrapped in comlink's `proxy`. */
export const engine = new Proxy({} as RemoteEngine, { get: (_, service: keyof Engine) => warmUp()[service] });

/** Calls that are under way when the engine's worker dies never end, so the page must listen here. */
export function onEngineFailure(listener: (error: Error) => void): () => void {
  failureListeners.add(listener);
  return () => failureListeners.delete(listener);
}
