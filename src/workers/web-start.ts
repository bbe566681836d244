import engineUrl from './web-engine-worker?worker&url';
import taskUrl from './web-task-worker?worker&url';

/** A worker that starts from a blob inherits the page's content security policy; one from a URL would have none. */
function start(url: string): Worker {
  const source = `import ${JSON.stringify(new URL(url, document.baseURI).href)};`;
  return new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), { type: 'module' });
}

export const startEngineWorker = (): Worker => start(engineUrl);
export const startTaskWorker = (): Worker => start(taskUrl);
