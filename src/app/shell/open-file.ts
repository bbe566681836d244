import type { Example } from '../../examples/example';
import { useData } from '../data/store';
import { startRun } from '../runs/actions';
import { useRuns } from '../runs/store';
import { dismissFailure, report } from './messages';
import { navigate } from './route';

/** Opens whatever was dropped, picked or pasted: data, a project or an analysis. */
export async function openFile(file: File): Promise<void> {
  dismissFailure();
  try {
    const opening = useData.getState().open(file, file.name);
    navigate({ step: 'data' });
    await opening;
  } catch (error) {
    report(error);
  }
}

export async function runExample({ id, csv, analysis }: Example): Promise<void> {
  try {
    const opened = await useData.getState().open(new Blob([await csv()]), `${id}-simulated.csv`, analysis);
    if (opened && !useRuns.getState().activity) void startRun();
    // The Data step says what is wrong, or that another run is still going on.
    else navigate({ step: 'data' });
  } catch (error) {
    report(error);
  }
}
