import type { ReactNode } from 'react';
import type { FitRef, RunInfo } from '../../engine/run-info';
import { stemOf } from '../../export/file-names';
import { engine } from '../../workers/client';
import { Menu } from '../ui/Menu';
import { ListingGroup, ListingItems } from './ListingItems';

function JoinedItems({ run, fit }: { run: RunInfo; fit: FitRef }): ReactNode {
  return (
    run.hasData && (
      <ListingGroup
        title="Your file, with the clusters joined on"
        name={`${stemOf(run.fileName)}-with-clusters`}
        make={(format) => engine.exports.joined(fit, format)}
      />
    )
  );
}

/** The downloads of the members table. */
export function MembersExport({ run, fit }: { run: RunInfo; fit: FitRef }): ReactNode {
  return (
    <Menu label="Export" aria-label="Export members" size="small" icon="download">
      <ListingItems fit={fit} ids={['members', 'excluded']} />
      <JoinedItems run={run} fit={fit} />
    </Menu>
  );
}
