import type { ReactNode } from 'react';
import type { RunInfo } from '../../engine/run-info';
import { besideTheCount, ChoiceList } from '../model/ChoiceList';
import { revise } from '../runs/actions';
import { useRuns } from '../runs/store';
import { Fold } from '../ui/Fold';

/** A change starts a new run. */
export function Chosen({ run }: { run: RunInfo }): ReactNode {
  const isRunning = useRuns(({ activity }) => activity !== null);
  const choices = besideTheCount(run.choices);
  if (choices.length === 0) return null;
  return (
    <Fold title="Chosen from the data" note={choices.map(({ choice }) => choice).join(' · ')}>
      <ChoiceList
        choices={choices}
        disabled={isRunning || !run.hasData}
        onChange={(change) => revise(run.id, change)}
      />
    </Fold>
  );
}
