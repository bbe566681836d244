import { cleanup } from '@testing-library/react';
import { afterEach, vi } from 'vitest';

// What jsdom lacks: sizes, observers that see everything, and modal dialogs.
for (const [name, size] of Object.entries({ clientWidth: 800, clientHeight: 400 }))
  Object.defineProperty(HTMLElement.prototype, name, { value: size, configurable: true });

class Observer {
  observe() {}
  unobserve() {}
  disconnect() {}
}
vi.stubGlobal('ResizeObserver', Observer);
vi.stubGlobal(
  'IntersectionObserver',
  class extends Observer {
    constructor(listener) {
      super();
      listener([{ isIntersecting: true }]);
    }
  },
);
HTMLDialogElement.prototype.showModal = function () {
  this.open = true;
};

afterEach(cleanup);
