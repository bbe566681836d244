import type { ReactNode } from 'react';
import type { FitRef } from '../../engine/run-info';
import { fitName } from '../../export/file-names';
import type { ListingFormat } from '../../export/listings/files';
import type { Options } from '../../views/controls';
import { engine } from '../../workers/client';
import { MenuGroup, MenuItem } from '../ui/Menu';
import { useAsync } from '../ui/use-async';
import { download } from './deliver';

const FORMATS = [
  ['csv', 'CSV'],
  ['xlsx', 'Excel'],
] as const;

interface GroupProps {
  title: string;
  /** Of the file, without its extension. */
  name: string;
  make(format: ListingFormat): Promise<Blob>;
}

/** The items of a menu for one long table. */
export function ListingGroup({ title, name, make }: GroupProps): ReactNode {
  return (
    <MenuGroup label={title}>
      {FORMATS.map(([format, label]) => (
        <MenuItem key={format} onSelect={() => download(`${name}.${format}`, () => make(format))}>
          {label}
        </MenuItem>
      ))}
    </MenuGroup>
  );
}

/** Those of the named listings that the fit has. */
export function ListingItems({
  fit,
  ids,
  options = {},
}: {
  fit: FitRef;
  ids: string[];
  options?: Options;
}): ReactNode {
  const { value: offered = [], problem } = useAsync(() => engine.exports.listings(fit), [fit]);
  if (problem) return <MenuGroup label={problem.message}>{null}</MenuGroup>;
  return offered
    .filter(({ id }) => ids.includes(id))
    .map(({ id, title }) => (
      <ListingGroup
        key={id}
        title={title}
        name={`${id}-${fitName(fit.clusters)}`}
        make={(format) => engine.exports.listing(fit, id, options, format)}
      />
    ));
}
