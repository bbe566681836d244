import type { Example } from '../../examples/example';
import { useData } from '../data/store';
import { startRun } from '../runs/actions';
import { useRuns } from '../runs/store';
import { navigate } from '../shell/route';

export async function runExample({ id, csv, analysis }: Example): Promise<void> {
  const opened = await useData.getState().open(new Blob([await csv()]), `${id}-simulated.csv`, analysis);
  if (opened && !useRuns.getState().activity) void startRun();
  // The Data step says what is wrong, or that another run is still going on.
  else navigate({ step: 'data' });
}
