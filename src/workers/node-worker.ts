import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/esm/node-adapter.mjs';
import { keepErrorsWhole } from './errors';
import { TaskHost } from './task-host';

keepErrorsWhole();
expose(new TaskHost(), nodeEndpoint(parentPort!));
