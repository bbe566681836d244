import 'fake-indexeddb/auto';
import { afterEach, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { Engine } from '../../../src/engine/engine';
import { ProjectService } from '../../../src/engine/project-service';
import { Session } from '../../../src/engine/session';
import { SAMPLES } from '../../export/samples';
import { fitCsv } from '../../support/fit';

let project, choices;
beforeAll(async () => {
  const { session, run } = await fitCsv(SAMPLES[0].csv, SAMPLES[0].analysis);
  project = await new ProjectService(session).save(run.id, true);
});
beforeEach(() => {
  choices = new Map();
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal(
    'BroadcastChannel',
    class extends EventTarget {
      postMessage() {}
    },
  );
  vi.stubGlobal('localStorage', {
    getItem: (key) => choices.get(key),
    setItem: (key, value) => choices.set(key, value),
    removeItem: (key) => choices.delete(key),
  });
});
afterEach(() => vi.restoreAllMocks());

/** The page's keeper in a fresh tab, with an engine of its own on this thread. */
async function openTab() {
  const session = new Session();
  const engine = new Engine(session);
  const later = (service) =>
    new Proxy(service, {
      get:
        (_, name) =>
        async (...args) =>
          service[name](...args),
    });
  vi.resetModules();
  vi.doMock('../../../src/workers/client', () => ({
    engine: { runs: later(engine.runs), projects: later(engine.projects) },
  }));
  vi.doMock('../../../src/app/export/saved/open', () => ({ showDataOf: async () => {} }));
  const keeper = await import('../../../src/app/export/saved/keeper');
  await keeper.restoreSavedWork();
  return {
    ...keeper,
    session,
    state: keeper.useSavedWork.getState,
    async finishRun() {
      const { run } = await engine.projects.open(project, 'a.panelmix');
      await keeper.keepWork();
      return run.id;
    },
  };
}

/** Makes the browser refuse the records whose key begins so. */
function runOutOfRoomFor(prefix) {
  const { put } = IDBObjectStore.prototype;
  return vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(function (value, key) {
    if (key.startsWith(prefix)) throw new DOMException('Full', 'QuotaExceededError');
    return put.call(this, value, key);
  });
}

test('runs come back under their ids, share one copy of the data, and take it along when the last is removed', async () => {
  const first = await openTab();
  const ids = [await first.finishRun(), await first.finishRun(), await first.finishRun()];
  first.session.remove(ids[0]);
  first.session.setAppearance({ runId: ids[2], clusters: 2 }, { clusters: [{ names: ['Stayers'] }] });
  await first.keepWork();
  expect(first.state()).toMatchObject({ runs: 2, files: 1, problem: null });

  const { session, keepWork, state } = await openTab();
  expect([...session.runs.keys()].sort()).toEqual(ids.slice(1));
  expect(session.contextOf({ runId: ids[2], clusters: 2 }).labels.clusters[0].name).toBe('Stayers');
  expect(session.sourceOf(ids[1]).table).toBe(session.sourceOf(ids[2]).table);
  for (const id of ids) session.remove(id);
  await keepWork();
  expect(state()).toMatchObject({ runs: 0, files: 0 });
  expect(await storedKeys()).toEqual([]);
});

async function storedKeys() {
  const { keys, createStore } = await import('idb-keyval');
  return keys(createStore('panelmix', 'saved-work'));
}

test('two tabs that each change a run keep both versions', async () => {
  const first = await openTab();
  const id = await first.finishRun();
  for (const [label, tab] of [
    ['A', first],
    ['B', await openTab()],
  ]) {
    tab.session.runOf(id).label = label;
    await tab.keepWork();
  }
  const { session } = await openTab();
  expect([...session.runs.values()].map(({ label }) => label).sort()).toEqual(['A', 'B']);
});

test('what one tab forgot or switched off, another does not bring back', async () => {
  const first = await openTab();
  const runId = await first.finishRun();
  const second = await openTab();
  await second.forgetAll();
  first.session.setAppearance({ runId, clusters: 2 }, { clusters: [{ names: ['Stayers'] }] });
  await first.keepWork();
  expect(await storedKeys()).toEqual([]);
  await second.setKeeping(false);
  await first.finishRun();
  expect(await storedKeys()).toEqual([]);
  await second.setKeeping(true);
  expect(second.state().runs).toBe(1);
});

test('with little room the run is kept without its data, and with none the earlier ones stay', async () => {
  const tab = await openTab();
  const refusal = runOutOfRoomFor('data:');
  await tab.finishRun();
  expect(tab.state()).toMatchObject({ runs: 1, files: 0, problem: expect.stringMatching(/not its data/) });
  refusal.mockRestore();
  runOutOfRoomFor('');
  await tab.finishRun();
  expect(tab.state()).toMatchObject({ runs: 1, problem: expect.stringMatching(/no room/) });
});

test('a damaged or newer record is reported and left alone, and the others open', async () => {
  await (await openTab()).finishRun();
  const { createStore, set } = await import('idb-keyval');
  const store = createStore('panelmix', 'saved-work');
  await set('run:damaged', { version: 1, project: project.slice(0, 100), firstSaved: 0 }, store);
  expect((await openTab()).state().problem).toMatch(/could not be opened.*damaged/);
  await set('run:newer', { version: 2, firstSaved: 1 }, store);
  const tab = await openTab();
  expect(tab.state().problem).toMatch(/newer panelmix/);
  await tab.keepWork();
  expect([tab.session.runs.size, tab.state().runs]).toEqual([1, 3]);
});
