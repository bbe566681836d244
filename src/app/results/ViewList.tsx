import type { ReactNode } from 'react';
import type { RunInfo } from '../../engine/run-info';
import type { Options } from '../../views/controls';
import { viewsOfModel } from '../../views/registry';
import type { Tab, View } from '../../views/view';
import { Fold } from '../ui/Fold';
import { useFit } from './fit-context';
import { ViewCard } from './ViewCard';

const FOLDED_FROM_RANK = 100;

export function viewsIn(tab: Tab, { run, viewIds }: { run: RunInfo; viewIds: string[] }): View[] {
  return viewsOfModel(run.analysis.model).filter((view) => view.tab === tab && viewIds.includes(view.id));
}

export function ViewList({ tab, fixed }: { tab: Tab; fixed?: Options }): ReactNode {
  const views = viewsIn(tab, useFit());
  const main = views.filter(({ rank }) => rank < FOLDED_FROM_RANK);
  const more = views.slice(main.length);
  const cardOf = (view: View): ReactNode => <ViewCard key={view.id} view={view} fixed={fixed} />;
  return (
    <>
      {main.map(cardOf)}
      {more.length > 0 && (
        <Fold title="More" note={more.map(({ title }) => title).join(' · ')} defaultOpen={main.length === 0}>
          {more.map(cardOf)}
        </Fold>
      )}
    </>
  );
}
