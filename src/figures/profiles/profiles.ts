import {
  drawFigure,
  drawPlots,
  formatPercent,
  intervalChart,
  type Figure,
  type Label,
  type Labels,
  type LegendItem,
  type Mark,
} from '..';
import { distinctItems } from '../layout/legend';
import { profileMarks, STANDARD_SCORE, styleOf, type ProfileValue, type Scale } from './profile-lines';

/** The normal clusters of one label set. */
export interface StageProfiles {
  /** Empty where there is only one. */
  title: string;
  measures: string[];
  scales: Scale[];
  shares: number[];
  /** Clusters × variables. */
  means: ProfileValue[][];
}

export interface Profiles {
  stages: StageProfiles[];
  layout: 'standardised' | 'raw' | 'variables';
  /** What the intervals hold. */
  subtitle: string;
}

const TITLE = 'Cluster profiles';

/** The clusters to show, without the deviant one. */
export function normalClusters(labels: Labels, set: number, count: number): Label[] {
  return labels.clusterSets[set].filter(({ index }) => index < count);
}

const byVariable: Figure<Profiles> = ({ stages, subtitle }, canvas) => {
  const rows = stages.flatMap((stage, set) =>
    normalClusters(canvas.labels, set, stage.means.length).map((cluster) => ({ stage, cluster, set })),
  );
  const panels = [...new Set(stages.flatMap(({ measures }) => measures))].map((measure) => ({
    title: measure,
    series: [
      {
        values: rows.map(
          ({ stage, cluster }) => stage.means[cluster.index][stage.measures.indexOf(measure)] ?? null,
        ),
        styles: rows.map(({ cluster, set }) => ({ ...styleOf(cluster, set), label: undefined })),
      },
    ],
  }));
  const names = rows.map(({ stage, cluster }) => [stage.title, cluster.name].filter(Boolean).join(', '));
  return intervalChart(
    { title: TITLE, subtitle, rows: names, panels, x: { title: 'Value', free: true } },
    canvas,
  );
};

export const profilesFigure: Figure<Profiles> = (data, canvas) => {
  if (data.layout === 'variables') return byVariable(data, canvas);
  const isStandardised = data.layout === 'standardised';
  const panels = data.stages.map(({ title, measures, scales, shares, means }, set) => {
    const clusters = normalClusters(canvas.labels, set, means.length);
    const styles = clusters.map((cluster) => ({
      ...styleOf(cluster, set),
      label: `${cluster.name} (${formatPercent(shares[cluster.index])})`,
    }));
    const lines = clusters.flatMap(({ index }, i) =>
      profileMarks({
        values: means[index],
        measures,
        scales: isStandardised ? scales : undefined,
        style: styles[i],
        place: [i, clusters.length],
      }),
    );
    const marks: Mark[] = isStandardised ? [{ kind: 'rule', y: 0 }, ...lines] : lines;
    return { title: title || undefined, marks, x: { categories: measures }, styles };
  });
  const y = { title: isStandardised ? STANDARD_SCORE : 'Value' };
  return drawFigure(
    { title: TITLE, subtitle: data.subtitle, legend: legendOfPanels(panels) },
    canvas,
    (area) => drawPlots(area, { panels, y, maxWidth: 56 }),
  );
};

/** With several waves an entry names its wave, since a cluster's number may have another colour at the next. */
function legendOfPanels(panels: { title?: string; styles: LegendItem[] }[]): LegendItem[] {
  return distinctItems(
    panels.flatMap(({ title, styles }) =>
      styles.map((style): LegendItem => ({
        ...style,
        shape: 'marked-line',
        label: title ? `${title}: ${style.label}` : style.label,
      })),
    ),
  );
}
