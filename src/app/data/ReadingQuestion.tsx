import type { ReactNode } from 'react';
import type { Choice } from '../../engine/data-service';
import { Button } from '../ui/Button';
import { LookFigure } from './LookCard';
import { useEditor } from './use-editor';

const PICTURE_HEIGHT = 190;

/** Two readings that are about as likely. The first holds until the user picks one. */
export function ReadingQuestion({ choices }: { choices: Choice[] }): ReactNode {
  const { change } = useEditor();
  return (
    <section className="card stack">
      <h2>Which of these is your file?</h2>
      <div className="readings">
        {choices.map(({ label, change: roles, picture }, at) => (
          <div key={label} className="stack tight" role="group" aria-label={picture.sentence}>
            <strong>{picture.sentence}</strong>
            <p className="help">{label}.</p>
            <LookFigure picture={picture} at={0} height={PICTURE_HEIGHT} />
            <div className="row">
              <Button onClick={() => change(roles)}>
                {at === 0 ? 'Keep this reading' : 'Read it this way'}
              </Button>
            </div>
          </div>
        ))}
      </div>
    </section>
  );
}
