import { Engine } from '../../src/engine/engine';
import { Session } from '../../src/engine/session';

export const session = new Session();
export const services = new Engine(session);

const remote = (service) =>
  new Proxy(
    {},
    {
      get:
        (_, method) =>
        async (...args) =>
          service[method](...args),
    },
  );

/** Stands in for workers/client: the real engine, on this thread. */
export const engine = new Proxy({}, { get: (_, name) => remote(services[name]) });
