import { range } from 'd3-array';
import { settingOf } from '../../../analysis/form';
import type { OptionSet } from '../../../analysis/option';
import { clusterCounts, type Analysis, type CompleteAnalysis } from '../../../analysis/schema';
import type { Editor, Editors, Setting } from '../../../analysis/setting';
import type { ProfilePanel } from '../../../data/panel';
import type { Form, Preset } from '../../../models/definition';
import { clusterPrior, formOf, stagePriorOptions, type GivenNormalPrior } from '../options';
import { gapCounts, haveSameMeasures, stagesOf, type Stage } from '../stage';
import { thesisPrior } from './defaults';
import { countAt, givenFor, scaleMatrix } from './prior';

/** The fields of the keys that a prior holds at one level: of all waves, of one, or of one cluster. */
function levelSettings(path: string, words: string, given: GivenNormalPrior, editors: Editors): Setting[] {
  const options: OptionSet = { ...clusterPrior, ...stagePriorOptions };
  return Object.entries(editors).flatMap(([key, editor]) =>
    key in given && editor !== false
      ? settingOf(`${path}.${key}`, { ...options[key], label: options[key].label + words }, editor)
      : [],
  );
}

function normalEditors({ center, scale = 1 }: GivenNormalPrior, { variables }: Stage): Editors {
  return {
    center: typeof center === 'number' ? { kind: 'number' } : { kind: 'vector', items: variables },
    centerWeight: undefined,
    df: { kind: 'number', min: variables.length - 1, isOpen: true },
    scale: {
      kind: 'matrix',
      rows: variables,
      columns: variables,
      initial: scaleMatrix(scale, variables.length),
    },
  };
}

function stageSettings(stage: Stage, { prior, deviant }: CompleteAnalysis): Setting[] {
  const { wave, variables } = stage;
  const path = wave === undefined ? 'prior' : `prior.waves.${wave}`;
  const words = wave === undefined ? '' : `, wave ${wave}`;
  const own = (wave === undefined ? prior : prior.waves?.[wave]) ?? {};
  const ofNormal = deviant === 'normal' && ({ kind: 'vector', items: variables } satisfies Editor);
  const editors: Editors = {
    ...normalEditors(own, stage),
    deviantRanges: deviant === 'uniform' && {
      kind: 'matrix',
      rows: variables,
      columns: ['lowest', 'highest'],
      initial: own.deviantRanges ?? [],
    },
    deviantCenter: ofNormal,
    deviantSd: ofNormal,
  };
  const ofClusters = Object.entries(own.clusters ?? {}).flatMap(([k, cluster]) =>
    levelSettings(`${path}.clusters.${k}`, `${words}, cluster ${k}`, cluster, {
      ...normalEditors(cluster, stage),
      size: undefined,
    }),
  );
  return [...levelSettings(path, words, own, editors), ...ofClusters];
}

export function priorSettings({ panel, analysis }: Form<ProfilePanel>): Setting[] {
  const { prior } = analysis;
  const stages = stagesOf(panel, analysis);
  const common =
    stages.length > 1 ? levelSettings('prior', ', all waves', prior, normalEditors(prior, stages[0])) : [];
  return [...common, ...stages.flatMap((stage) => stageSettings(stage, analysis))];
}

export function profileEditors({ panel, analysis }: Form<ProfilePanel>): Editors {
  const hasGaps = analysis.completeCases || gapCounts(panel).some((count) => count > 0);
  return {
    sameClusters: haveSameMeasures(panel.waves) && { kind: 'toggle' },
    completeCases: hasGaps && { kind: 'toggle' },
    ...(!analysis.sameClusters && { 'prior.stay': false }),
  };
}

/** Copies the common prior to each cluster, which makes its controls appear. */
function priorForEachCluster(panel: ProfilePanel, analysis: CompleteAnalysis): Analysis {
  const stages = stagesOf(panel, analysis);
  const copies = stages.map((stage, s) => {
    const { center, centerWeight, df, scale } = givenFor(analysis.prior, stage);
    const own = {
      center,
      centerWeight,
      ...(!formOf(analysis.covariance).shared && { df, scale }),
      ...(s === 0 && analysis.prior.size !== undefined && { size: analysis.prior.size }),
    };
    const count = Math.max(...clusterCounts(analysis).map((count) => countAt(count, s)));
    return { clusters: Object.fromEntries(range(1, count + 1).map((k) => [k, own])) };
  });
  return {
    prior:
      stages.length === 1 ? copies[0] : { waves: Object.fromEntries(copies.map((copy, s) => [s + 1, copy])) },
  };
}

export function profilePresets({ panel, analysis }: Form<ProfilePanel>): Preset[] {
  return [
    {
      label: 'Franzén (2008)',
      help: "Ten units' worth of the whole data's covariance. It blurs tight clusters.",
      change: thesisPrior(panel, analysis),
    },
    {
      label: 'A prior for each cluster',
      help: 'Starts from the common prior. A cluster with a prior of its own keeps its number.',
      change: priorForEachCluster(panel, analysis),
    },
  ];
}
