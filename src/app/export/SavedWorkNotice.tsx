import { format } from 'd3-format';
import type { ReactNode } from 'react';
import { counted } from '../../text/wording';
import { announce } from '../shell/messages';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Notice } from '../ui/Notice';
import { forgetAll, setKeeping, useSavedWork } from './saved/keeper';

const inBytes = (bytes: number): string => format('.2s')(bytes).replace(/[a-z]?$/i, ' $&B');

/** What is kept on this computer, with the switch and the button that end it. */
export function SavedWorkNotice(): ReactNode {
  const { isKeeping, runs, files, bytes, problem } = useSavedWork();
  const forget = async (): Promise<void> => {
    await forgetAll();
    if (useSavedWork.getState().runs === 0)
      announce('Nothing is kept now. Open runs stay until you close or reload the page.');
  };
  return (
    <section className="stack tight" aria-label="Saved work">
      <Checkbox
        label="Keep my runs on this computer"
        help={
          isKeeping
            ? 'Finished runs and their data files are stored in this browser, unencrypted, so that a reload loses nothing.'
            : 'Nothing is stored but this choice. A reload loses every run that is not saved as a project.'
        }
        checked={isKeeping}
        onChange={setKeeping}
      />
      {runs > 0 && (
        <div className="row">
          <span className="help">
            Kept now: {counted(runs, 'run')} and {counted(files, 'data file')}, {inBytes(bytes)}
          </span>
          <Button size="small" onClick={forget}>
            Forget it all
          </Button>
        </div>
      )}
      {problem && <Notice level="caution">{problem}</Notice>}
    </section>
  );
}
