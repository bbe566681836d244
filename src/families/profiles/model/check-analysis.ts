import { InputError } from '../../../analysis/errors';
import { clusterCounts, type Analysis } from '../../../analysis/schema';
import type { ProfilePanel } from '../../../data/panel';
import { isCovarianceMatrix } from '../../../math/linear-algebra';
import { quoteAll } from '../../../text/wording';
import { formOf, stagePriorOptions, type GivenNormalPrior, type GivenWavePrior } from '../options';
import { atWave, haveSameMeasures, stagesOf, type Stage } from '../stage';
import { countAt, givenFor } from './prior';

function refuse(key: string, stage: Stage, fault: string): never {
  throw new InputError(`"prior.${key}"${atWave(stage)} ${fault}`, [
    {
      label: 'Use the default prior',
      change: {
        prior: Object.fromEntries(
          [...Object.keys(stagePriorOptions), 'waves'].map((name) => [name, undefined]),
        ),
      },
    },
  ]);
}

function checkLength(key: string, list: unknown, stage: Stage): void {
  const { variables } = stage;
  if (Array.isArray(list) && list.length !== variables.length)
    refuse(key, stage, `has ${list.length} entries, but needs one for each of ${quoteAll(variables)}.`);
}

function checkNormalPrior(path: string, { center, df, scale }: GivenNormalPrior, stage: Stage): void {
  const size = stage.variables.length;
  checkLength(`${path}center`, center, stage);
  if (df !== undefined && df <= size - 1)
    refuse(
      `${path}df`,
      stage,
      `is ${df}, but with ${size} variables the prior is proper only above ${size - 1}. Use ${size + 2} or more.`,
    );
  if (!Array.isArray(scale)) return;
  for (const list of [scale, ...scale]) checkLength(`${path}scale`, list, stage);
  if (!isCovarianceMatrix(scale))
    refuse(`${path}scale`, stage, 'is not a covariance matrix. Make it symmetric and positive definite.');
}

function checkDeviantPrior(given: GivenWavePrior, stage: Stage, { deviant }: Analysis): void {
  for (const [key, kind] of [
    ['deviantRanges', 'uniform'],
    ['deviantCenter', 'normal'],
    ['deviantSd', 'normal'],
  ] as const)
    if (deviant === kind) checkLength(key, given[key], stage);
  if (given.deviantRanges?.some(([low, high]) => low >= high))
    refuse('deviantRanges', stage, 'has an empty range. Give the lowest value first, then a higher one.');
}

/** The number of clusters that each fit has at a wave. */
function countsAt({ clusters = [] }: Analysis, wave = 1): number[] {
  return clusterCounts({ clusters }).map((count) => countAt(count, wave - 1));
}

function checkStagePrior(stage: Stage, analysis: Analysis): void {
  const given = givenFor(analysis.prior, stage);
  checkNormalPrior('', given, stage);
  checkDeviantPrior(given, stage, analysis);
  for (const [cluster, own] of Object.entries(given.clusters ?? {})) {
    const path = `clusters.${cluster}`;
    checkNormalPrior(`${path}.`, own, stage);
    if (countsAt(analysis, stage.wave).every((count) => count < Number(cluster)))
      refuse(path, stage, 'is the prior of a cluster that no fit has. Remove it, or ask for more clusters.');
    if (formOf(analysis.covariance).shared && (own.df ?? own.scale) !== undefined)
      refuse(
        path,
        stage,
        'has its own "df" or "scale", but the clusters share one covariance matrix. Remove them.',
      );
  }
}

function checkWavePriors({ waves }: ProfilePanel, analysis: Analysis): void {
  const extra = analysis.deviant ? 1 : 0;
  for (const [number, { moves, ...others }] of Object.entries(analysis.prior?.waves ?? {})) {
    const wave = Number(number);
    const key = `"prior.waves.${wave}"`;
    if (wave > waves.length - (moves ? 1 : 0))
      throw new InputError(`${key} reaches beyond the ${waves.length} waves of the data. Remove it.`);
    if (analysis.sameClusters && Object.keys(others).length > 0)
      throw new InputError(
        `${key} is a prior for one wave's clusters, but the clusters are the same at every wave. Move it to "prior".`,
        [{ label: 'Remove the priors of single waves', change: { prior: { waves: undefined } } }],
      );
    const targets = countsAt(analysis, wave + 1);
    countsAt(analysis, wave).forEach((rows, fit) => {
      if (
        moves &&
        (moves.length !== rows + extra || moves.some((row) => row.length !== targets[fit] + extra))
      )
        throw new InputError(
          `"moves" in ${key} needs ${rows + extra} rows of ${targets[fit] + extra} numbers, one for each move to the next wave.`,
        );
    });
  }
}

function checkWaves({ waves }: ProfilePanel, analysis: Analysis): void {
  if (analysis.model === 'gaussian') {
    if (waves.length === 1) return;
    throw new InputError(
      `The model gaussian clusters one wave, but the data has ${waves.length}. Choose longitudinal, or give the variables as "columns.outcome" of a file with one row a unit.`,
      [{ label: 'Follow the clusters over the waves', change: { model: 'longitudinal' } }],
    );
  }
  if (waves.length === 1)
    throw new InputError(
      'The model longitudinal needs two waves or more, but the data has one. Choose gaussian, or give "columns.waves" or a time column.',
      [{ label: 'Cluster the one wave', change: { model: 'gaussian' } }],
    );
  const ownClusters = [{ label: 'Give each wave its own clusters', change: { sameClusters: undefined } }];
  if (!analysis.sameClusters) {
    if (analysis.prior?.stay === undefined) return;
    throw new InputError(
      '"prior.stay" needs the same clusters at every wave. Remove it, or set "sameClusters".',
      [{ label: 'Remove it', change: { prior: { stay: undefined } } }],
    );
  }
  const odd = waves.find((wave) => !haveSameMeasures([waves[0], wave]));
  if (odd)
    throw new InputError(
      `The same clusters at every wave need the same variables in the same order, but wave ${waves[0].label} has ${quoteAll(waves[0].measures)} and wave ${odd.label} has ${quoteAll(odd.measures)}.`,
      ownClusters,
    );
  if (
    clusterCounts({ clusters: analysis.clusters ?? [] }).some(
      (count) => Array.isArray(count) && new Set(count).size > 1,
    )
  )
    throw new InputError(
      'The same clusters at every wave need the same count at every wave. Give "clusters" as plain numbers.',
      ownClusters,
    );
}

/** Refuses options and priors that do not suit the panel. */
export function checkAnalysis(panel: ProfilePanel, analysis: Analysis): void {
  checkWaves(panel, analysis);
  checkWavePriors(panel, analysis);
  for (const stage of stagesOf(panel, analysis)) checkStagePrior(stage, analysis);
}
