import type { Example } from '../../families/example';
import { engine } from '../../workers/client';
import { useData } from '../data/store';
import { startRun } from '../runs/actions';
import { useRuns } from '../runs/store';
import { navigate } from '../shell/route';

export const fileNameOf = ({ id, isReal }: Example): string => (isReal ? `${id}.csv` : `${id}-simulated.csv`);

export async function runExample(example: Example): Promise<void> {
  const file = await engine.examples.file(example.id);
  const opened = await useData.getState().open(file, fileNameOf(example), example.analysis);
  if (opened && !useRuns.getState().activity) void startRun();
  // The Data step says what is wrong, or that another run is still going on.
  else navigate({ step: 'data' });
}
