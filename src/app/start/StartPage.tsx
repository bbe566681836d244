import { useState, type ReactNode } from 'react';
import { EXAMPLES } from '../../families/examples';
import type { Example } from '../../families/example';
import { report } from '../shell/messages';
import { OpenFileButton } from '../shell/OpenFileButton';
import { Icon } from '../ui/Icon';
import { runExample } from './run-example';
import { Thumbnail } from './Thumbnail';
import './start.css';

const isSingleFile = import.meta.env.MODE === 'single-file';

function Examples(): ReactNode {
  const [opening, setOpening] = useState<string | null>(null);
  const open = async (example: Example): Promise<void> => {
    if (opening !== null) return;
    setOpening(example.id);
    await runExample(example).catch(report);
    setOpening(null);
  };
  return (
    <ul className="examples">
      {EXAMPLES.map((example) => (
        <li key={example.id}>
          <button
            type="button"
            className="example"
            title={example.source}
            data-example={example.id}
            onClick={() => open(example)}
          >
            <Thumbnail example={example} />
            <strong>{example.question}</strong>
            <span className="help">
              {example.title} · {example.isReal ? 'real data' : 'simulated'}{' '}
              {opening === example.id && <span className="spinner" />}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

export function StartPage(): ReactNode {
  return (
    <div className="start">
      <section className="hero">
        <div className="stack">
          <h1>Find the kinds of trajectories in your panel.</h1>
          <p className="lede">
            panelmix sorts careers, time series and repeated measures into clusters with Bayesian models, and
            shows who belongs to which, why, and how sure you can be.
          </p>
          <p className="promise">
            <Icon name="lock" />
            <span>
              Your data never leaves this computer.{' '}
              {!isSingleFile && (
                <a href="panelmix.html" download>
                  Download panelmix as one file to work offline.
                </a>
              )}
            </span>
          </p>
        </div>
        <div className="drop-zone">
          <Icon name="upload" />
          <h2>Drop a file anywhere</h2>
          <p className="help">
            CSV, Excel, R, Stata, SPSS, Parquet or SAS transport, long or wide, or a saved project. You can
            also paste cells.
          </p>
          <OpenFileButton variant="primary" size="large" />
        </div>
      </section>
      <section className="stack">
        <h2>Or run an example</h2>
        <Examples />
      </section>
    </div>
  );
}
