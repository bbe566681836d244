import type { ReactNode } from 'react';
import { counted } from '../../text/wording';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { ColumnsCard } from './ColumnsCard';
import './data.css';
import { LeftOut } from './LeftOut';
import { LookCard } from './LookCard';
import { PrepareCard } from './prepare/PrepareCard';
import { ReadingQuestion } from './ReadingQuestion';
import { useData } from './store';
import { useEditor } from './use-editor';

function ReadingFile({ fileName, fraction }: { fileName: string; fraction: number }): ReactNode {
  const cancel = useData((state) => state.cancel);
  const doing = `${fraction < 1 ? 'Reading' : 'Preparing'} ${fileName}`;
  return (
    <div className="card stack">
      <div className="row spread">
        <h1>{doing}</h1>
        <Button onClick={cancel}>Cancel</Button>
      </div>
      <Progress label={doing} fraction={fraction > 0 && fraction < 1 ? fraction : undefined} />
    </div>
  );
}

/** `actions` lead on to the next step. */
export function DataStep({ actions }: { actions: ReactNode }): ReactNode {
  const { fileName: openName, pending, progress, busy, cancel } = useData();
  const { fileName, preview, understanding, problem, change } = useEditor();
  if (progress) return <ReadingFile {...progress} />;
  if (fileName === null) return <h1>No file is open</h1>;

  const fault = preview ? 'needs a correction' : 'cannot be read';
  const heading = pending ? `${fileName} ${fault}` : understanding?.sentence;
  return (
    <div className="stack loose data-step" aria-busy={busy}>
      <header className="row spread">
        <div className="stack tight">
          <h1 className={problem && !pending ? 'muted' : undefined}>{heading}</h1>
          {preview && (
            <p className="muted">
              {fileName}
              {preview.source.sheet &&
                `, ${preview.source.format === 'workbook' ? 'sheet' : 'table'} ${preview.source.sheet}`}
              : {counted(preview.rows, 'row')}, {counted(preview.columns.length, 'column')}
            </p>
          )}
        </div>
        <div className="row">
          {pending
            ? openName !== null && (
                <Button icon="back" onClick={cancel}>
                  Back to {openName}
                </Button>
              )
            : actions}
        </div>
      </header>

      {!problem && understanding?.choices && <ReadingQuestion choices={understanding.choices} />}
      {(problem || understanding?.notes.length !== 0) && (
        <div className={problem ? 'data-problem' : 'stack tight'}>
          {(problem ? [problem] : (understanding?.notes ?? [])).map(({ message, fixes }) => (
            <Notice
              key={message}
              level={problem ? 'bad' : 'info'}
              fixes={fixes}
              onFix={(fix) => change(fix.change)}
            >
              {message}
            </Notice>
          ))}
        </div>
      )}

      {preview && <ColumnsCard preview={preview} />}
      <div className="data-panes">
        {understanding && (
          <div className={`stack data-look ${problem ? 'stale' : ''}`}>
            <LookCard understanding={understanding} />
            <LeftOut excluded={understanding.inspection.data.excluded} />
          </div>
        )}
        {preview && <PrepareCard preview={preview} />}
      </div>
    </div>
  );
}
