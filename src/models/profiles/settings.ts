import type { GivenNormalPrior } from '../../analysis/profile-options';
import { clusterCounts, type Analysis, type CompleteAnalysis } from '../../analysis/schema';
import type { ProfilePanel } from '../../data/panel';
import { span } from '../labels';
import type { Setting } from '../setting';
import { thesisPrior } from './defaults';
import { formOf, givenFor, scaleMatrix } from './prior';
import { gapCounts, haveSameMeasures, stagesOf, type Stage } from './stage';

const DEVIANT: Setting = {
  kind: 'choice',
  path: 'deviant',
  section: 'main',
  label: 'Cases that fit no pattern',
  help: 'A deviant cluster collects them, so that they do not distort the others.',
  options: [
    { label: 'No deviant cluster' },
    { value: 'uniform', label: 'Deviant cluster, uniform' },
    { value: 'normal', label: 'Deviant cluster, a wide normal' },
  ],
};

const COVARIANCE: Setting = {
  kind: 'choice',
  path: 'covariance',
  section: 'options',
  label: 'Covariances',
  help: 'Simpler forms suit small samples. Diagonal means no correlations within a cluster.',
  options: [
    { value: 'full', label: 'Full, one for each cluster' },
    { value: 'diagonal', label: 'Diagonal, one for each cluster' },
    { value: 'shared', label: 'Full, shared by all clusters' },
    { value: 'shared-diagonal', label: 'Diagonal, shared by all clusters' },
  ],
};

const SAME_CLUSTERS: Setting = {
  kind: 'toggle',
  path: 'sameClusters',
  section: 'main',
  label: 'The same clusters at every wave',
  help: 'A cluster then means one thing throughout, and only its members change.',
};

const COMPLETE_CASES: Setting = {
  kind: 'toggle',
  path: 'completeCases',
  section: 'options',
  label: 'Complete cases only',
  help: 'Leaves out every unit with a missing value. Otherwise gaps are imputed.',
};

function priorNumber(path: string, label: string, help: string, min?: number): Setting {
  return { kind: 'number', section: 'prior', path, label, help, min };
}

/** Controls for those keys of a normal prior that `given` has. */
function normalSettings(path: string, of: string, given: GivenNormalPrior, { variables }: Stage): Setting[] {
  const centre = {
    section: 'prior',
    path: `${path}.center`,
    label: `Centre${of}`,
    help: "Where a cluster's means are expected to lie.",
  } as const;
  const settings: Record<keyof GivenNormalPrior, Setting> = {
    center:
      typeof given.center === 'number'
        ? { ...centre, kind: 'number' }
        : { ...centre, kind: 'vector', items: variables },
    centerWeight: priorNumber(
      `${path}.centerWeight`,
      `Weight of the centre${of}`,
      'How many units the centre is worth.',
      0,
    ),
    df: priorNumber(
      `${path}.df`,
      `Degrees of freedom${of}`,
      'More hold the covariances closer to their prior mean.',
      variables.length - 1,
    ),
    scale: {
      kind: 'matrix',
      section: 'prior',
      path: `${path}.scale`,
      label: `Scale matrix${of}`,
      help: 'The prior mean of a covariance matrix is this over (degrees of freedom − variables − 1).',
      rows: variables,
      columns: variables,
      initial: scaleMatrix(given.scale ?? 1, variables.length),
    },
  };
  return Object.entries(settings).flatMap(([key, setting]) => (key in given ? [setting] : []));
}

function stageSettings(stage: Stage, { prior, deviant }: CompleteAnalysis): Setting[] {
  const { wave, variables } = stage;
  const [path, of] = wave === undefined ? ['prior', ''] : [`prior.waves.${wave}`, `, wave ${wave}`];
  const own = (wave === undefined ? prior : prior.waves?.[wave]) ?? {};
  const ofDeviants = (key: string, label: string) =>
    ({
      section: 'prior',
      path: `${path}.${key}`,
      label: label + of,
      help: 'The deviant cluster is fixed, not estimated.',
    }) as const;
  const settings = normalSettings(path, of, own, stage);
  if (deviant === 'uniform' && own.deviantRanges)
    settings.push({
      ...ofDeviants('deviantRanges', 'Ranges of the deviant cluster'),
      kind: 'matrix',
      rows: variables,
      columns: ['lowest', 'highest'],
      initial: own.deviantRanges,
    });
  if (deviant === 'normal' && own.deviantSd)
    settings.push(
      { ...ofDeviants('deviantCenter', 'Means of the deviant cluster'), kind: 'vector', items: variables },
      {
        ...ofDeviants('deviantSd', 'Standard deviations of the deviant cluster'),
        kind: 'vector',
        items: variables,
      },
    );
  for (const [k, cluster] of Object.entries(own.clusters ?? {})) {
    settings.push(...normalSettings(`${path}.clusters.${k}`, `${of}, cluster ${k}`, cluster, stage));
    if (cluster.size !== undefined)
      settings.push(
        priorNumber(
          `${path}.clusters.${k}.size`,
          `Size${of}, cluster ${k}`,
          'As if it had this many members before the data.',
          0,
        ),
      );
  }
  return settings;
}

export function profileSettings(panel: ProfilePanel, analysis: CompleteAnalysis): Setting[] {
  const hasWaves = analysis.model === 'longitudinal';
  const stages = stagesOf(panel, analysis);
  const offered: (Setting | false | undefined)[] = [
    hasWaves && haveSameMeasures(panel.waves) && SAME_CLUSTERS,
    DEVIANT,
    COVARIANCE,
    (analysis.completeCases || gapCounts(panel).some((count) => count > 0)) && COMPLETE_CASES,
    hasWaves &&
      priorNumber(
        'prior.move',
        'Moves between waves',
        'As if this many units had made each move before the data.',
        0,
      ),
    analysis.sameClusters &&
      priorNumber(
        'prior.stay',
        'Staying in a cluster',
        'The same for staying. Left empty, it is that of a move.',
        0,
      ),
    ...(stages.length > 1 ? normalSettings('prior', ', all waves', analysis.prior, stages[0]) : []),
    ...stages.flatMap((stage) => stageSettings(stage, analysis)),
  ];
  return offered.filter((setting) => !!setting);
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
    const count = Math.max(
      ...clusterCounts(analysis).map((count) => (Array.isArray(count) ? count[s] : count)),
    );
    return { clusters: Object.fromEntries(span(1, count).map((k) => [k, own])) };
  });
  return {
    prior:
      stages.length === 1 ? copies[0] : { waves: Object.fromEntries(copies.map((copy, s) => [s + 1, copy])) },
  };
}

export function profilePresets(
  panel: ProfilePanel,
  analysis: CompleteAnalysis,
): { label: string; help: string; change: Analysis }[] {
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
