// Takes the place of web-start.ts in panelmix.html, which carries its workers inside.
import EngineWorker from './web-engine-worker?worker&inline';
import TaskWorker from './web-task-worker?worker&inline';

export const startEngineWorker = (): Worker => new EngineWorker();
export const startTaskWorker = (): Worker => new TaskWorker();
