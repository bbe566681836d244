import { useState, type ReactNode } from 'react';
import type { RunInfo } from '../../engine/run-info';
import { VerdictIcon } from '../results/VerdictPanel';
import { hrefOf, navigate } from '../shell/route';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Menu, MenuItem } from '../ui/Menu';
import { leadingFit, unbroken } from './counts';
import { editRun } from './edit-run';
import { removeRun, useRuns } from './store';
import './runs.css';

function RunItem({ run, isShown }: { run: RunInfo; isShown: boolean }): ReactNode {
  const [removing, setRemoving] = useState(false);
  const remove = (): void => {
    if (isShown) navigate({ step: 'results' }, { replace: true });
    void removeRun(run.id);
  };
  return (
    <li>
      <a href={hrefOf({ step: 'results', runId: run.id })} aria-current={isShown ? 'page' : undefined}>
        <VerdictIcon level={leadingFit(run)!.verdict!.level} />
        <span>{unbroken(run.label)}</span>
        <span className="help">
          Run {run.id} · {run.fileName}
        </span>
      </a>
      <Menu variant="quiet" size="small" icon="more" aria-label={`More for run ${run.id}`}>
        <MenuItem
          disabled={!run.hasData}
          help={run.hasData ? 'For a new run; this one stays.' : 'It was saved without its data.'}
          onSelect={() => editRun(run)}
        >
          Start from its settings
        </MenuItem>
        <MenuItem onSelect={() => setRemoving(true)}>Remove…</MenuItem>
      </Menu>
      {removing && (
        <Dialog
          title={`Remove run ${run.id}?`}
          onClose={() => setRemoving(false)}
          footer={
            <>
              <Button onClick={() => setRemoving(false)}>Keep it</Button>
              <Button variant="primary" onClick={remove}>
                Remove
              </Button>
            </>
          }
        >
          <p>Its draws, names and colours go for good. Your file is not touched.</p>
        </Dialog>
      )}
    </li>
  );
}

export function RunList({ shownId }: { shownId?: string }): ReactNode {
  const { runs, activity } = useRuns();
  const running = activity?.followed ? activity.progress?.run : undefined;
  return (
    <aside className="run-list stack tight" aria-label="Runs">
      <h2>Runs</h2>
      <ol>
        {activity?.followed && (
          <li>
            <a href={hrefOf({ step: 'results' })} aria-current={shownId === running?.id ? 'page' : undefined}>
              <span className="spinner" />
              <span>{unbroken(running?.label ?? 'A new run')}</span>
              <span className="help">Running</span>
            </a>
          </li>
        )}
        {runs
          .toReversed()
          .map(
            (run) =>
              run.id !== running?.id && <RunItem key={run.id} run={run} isShown={run.id === shownId} />,
          )}
      </ol>
    </aside>
  );
}
