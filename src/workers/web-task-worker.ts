import { expose } from 'comlink';
import { keepErrorsWhole } from './errors';
import { TaskHost } from './task-host';

keepErrorsWhole();
// The page starts this worker, and hands it a line to the engine's worker.
self.addEventListener('message', ({ ports: [port] }: MessageEvent) => expose(new TaskHost(), port), {
  once: true,
});
