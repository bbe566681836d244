import { keepWork, restoreSavedWork } from '../export/saved/keeper';
import { useRuns } from '../runs/store';
import { followLink } from './arrivals';

/** Brings back saved work and follows a link to an analysis. From then on, every change to a run is kept. */
export async function resume(): Promise<void> {
  addEventListener('hashchange', followLink);
  useRuns.subscribe((now, before) => {
    if (now.revision !== before.revision || now.appearanceRevision !== before.appearanceRevision)
      void keepWork();
  });
  await Promise.all([followLink(), restoreSavedWork()]);
  await useRuns.getState().refresh();
}
