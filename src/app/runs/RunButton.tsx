import type { ReactNode } from 'react';
import { useData } from '../data/store';
import { Button } from '../ui/Button';
import { startRun } from './actions';
import { useRuns } from './store';

export function RunButton(): ReactNode {
  const isRunning = useRuns(({ activity }) => activity !== null);
  const canRun = useData(({ inspection, problem }) => inspection !== null && problem === null);
  if (isRunning)
    return (
      <a className="button large" href="#/results">
        A run is going on
      </a>
    );
  return (
    <Button variant="primary" size="large" icon="play" disabled={!canRun} onClick={() => startRun()}>
      Run
    </Button>
  );
}
