import type { ReactNode } from 'react';
import { MembersCard } from '../members/MembersCard';
import { hrefOf, TABS, type ResultTab } from '../shell/route';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Notice } from '../ui/Notice';
import { Tabs } from '../ui/Tabs';
import { ClusterBar } from './ClusterBar';
import { Comparisons } from './Comparisons';
import { useFit } from './fit-context';
import { ViewList, viewsIn } from './ViewList';

const TAB_LIST = TABS.map((value) => ({ value, label: value[0].toUpperCase() + value.slice(1) }));

function Panel({ tab }: { tab: ResultTab }): ReactNode {
  const { run, finished, viewIds } = useFit();
  const isEmpty = viewsIn(tab, viewIds).length === 0;
  const lacksCovariates = !run.analysis.columns.covariates?.length;
  return (
    <>
      {tab !== 'compare' && <ClusterBar />}
      {finished && tab === 'members' && <MembersCard />}
      {finished && tab === 'compare' && <Comparisons />}
      {finished && tab === 'covariates' && lacksCovariates && (
        <Notice>
          This run has no covariates. To estimate their effects together with the clusters, add them in the{' '}
          <a href={hrefOf({ step: 'model' })}>Model step</a>.
        </Notice>
      )}
      {!finished && isEmpty && <Notice>This fills in when the fit has ended.</Notice>}
      <ViewList tab={tab} />
    </>
  );
}

export function ResultTabs({ tab, onChange }: { tab: ResultTab; onChange(tab: ResultTab): void }): ReactNode {
  return (
    <Tabs label="Results" value={tab} tabs={TAB_LIST} onChange={onChange}>
      <ErrorBoundary key={tab} what="This tab">
        <Panel tab={tab} />
      </ErrorBoundary>
    </Tabs>
  );
}
