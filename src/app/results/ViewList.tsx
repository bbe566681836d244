import type { ReactNode } from 'react';
import { VIEWS } from '../../views/registry';
import type { Options, Tab, View } from '../../views/view';
import { Fold } from '../ui/Fold';
import { useFit } from './fit-context';
import { ViewCard } from './ViewCard';

const FOLDED_FROM_RANK = 100;

export function viewsIn(tab: Tab, viewIds: string[]): View[] {
  return VIEWS.filter((view) => view.tab === tab && viewIds.includes(view.id));
}

export function ViewList({ tab, fixed }: { tab: Tab; fixed?: Options }): ReactNode {
  const views = viewsIn(tab, useFit().viewIds);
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
