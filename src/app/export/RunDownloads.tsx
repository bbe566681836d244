import { useRef, useState, type ReactNode } from 'react';
import type { FitRef, RunInfo } from '../../engine/run-info';
import { fitName, stemOf } from '../../export/file-names';
import type { Options } from '../../views/controls';
import { engine } from '../../workers/client';
import { Menu, MenuGroup, MenuItem } from '../ui/Menu';
import { download } from './deliver';
import { NewCasesDialog } from './run/NewCasesDialog';
import { PackDialog, type PackKind } from './run/PackDialog';
import { MethodsDialog, RepeatDialog } from './run/RepeatDialog';
import './export.css';

interface Props {
  run: RunInfo;
  fit: FitRef;
  /** By a view's id, what its controls are set to, so that the report shows what the screen does. */
  viewOptions?: Map<string, Options>;
}

/** The menu for all that concerns a whole fit or run. */
export function RunDownloads({ run, fit, viewOptions }: Props): ReactNode {
  const [open, setOpen] = useState<PackKind | 'methods' | 'repeat' | File | null>(null);
  const picker = useRef<HTMLInputElement>(null);
  const common = { run, fit, onClose: () => setOpen(null) };
  const saveListing = (id: string): Promise<void> =>
    download(`${id}-${fitName(fit.clusters)}.csv`, () => engine.exports.listing(fit, id, {}, 'csv'));
  const saveJoined = (): Promise<void> =>
    download(`${stemOf(run.fileName)}-with-clusters.csv`, () => engine.exports.joined(fit, 'csv'));

  return (
    <>
      <Menu label="Download" icon="download">
        <MenuGroup>
          <MenuItem help="Every figure, table and file, in one zip" onSelect={() => setOpen('everything')}>
            Everything…
          </MenuItem>
          <MenuItem help="One file to read, print or send" onSelect={() => setOpen('report')}>
            Report…
          </MenuItem>
          <MenuItem help="To come back without refitting" onSelect={() => setOpen('project')}>
            Project…
          </MenuItem>
        </MenuGroup>
        <MenuGroup label="As CSV">
          <MenuItem onSelect={() => saveListing('members')}>Members</MenuItem>
          <MenuItem disabled={!run.hasData} onSelect={saveJoined}>
            Your file, with clusters
          </MenuItem>
          <MenuItem onSelect={() => saveListing('draws')}>Posterior draws</MenuItem>
        </MenuGroup>
        <MenuGroup>
          <MenuItem onSelect={() => setOpen('methods')}>Methods paragraph…</MenuItem>
          <MenuItem onSelect={() => setOpen('repeat')}>Analysis file, command and link…</MenuItem>
          <MenuItem onSelect={() => picker.current!.click()}>Classify new cases…</MenuItem>
        </MenuGroup>
      </Menu>
      <input
        ref={picker}
        type="file"
        hidden
        aria-label="File of new cases"
        onChange={({ target }) => {
          setOpen(target.files?.[0] ?? null);
          target.value = '';
        }}
      />
      {open === 'methods' && <MethodsDialog {...common} />}
      {open === 'repeat' && <RepeatDialog {...common} />}
      {open instanceof File && <NewCasesDialog {...common} file={open} />}
      {typeof open === 'string' && open !== 'methods' && open !== 'repeat' && (
        <PackDialog {...common} kind={open} viewOptions={viewOptions} />
      )}
    </>
  );
}
