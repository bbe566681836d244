import type { Criteria, PenalisedCriteria, Solution } from '../analysis/result';
import { mean } from '../math/estimate';
import { adjustedRandIndex, crossTable, mostProbable } from '../math/partitions';
import type { Chains } from './chains';
import { devianceInformation, freeParameters, pooledCriteria } from './criteria';
import { pooled } from './diagnostics/ranks';
import { joinDraws, sliceDraws } from './draws';
import { combineEvidence } from './evidence/bridge';
import type { Draws, Fit } from './fit';
import { FOLDS } from './held-out';
import { columnTotals, drawsForProbabilities } from './probabilities';
import { isIdentity, ordersBySize, permuteChain, permuteProfile } from './relabel';
import { review, samplingOf, solutionOf, tracesOf, type Review } from './review';
import type { Runner } from './runner';
import { judge } from './verdict/verdict';

const BEST_DRAWS = 5;
/** Over all chains, for each half. */
const EVIDENCE_DRAWS = { least: 40, shaping: 3000, bridged: 1500 };

const thinned = (draws: Draws, start: number, end: number, most: number): Draws =>
  sliceDraws(draws, start, end, Math.ceil((end - start) / most));

function classifyChains(
  chains: Chains,
  runner: Runner,
): Promise<{ probabilities: Float32Array[]; criteria: PenalisedCriteria }[]> {
  const each = Math.ceil(drawsForProbabilities(chains.problem.panel.units) / chains.chains.length);
  return Promise.all(
    chains.chains.map(({ kept }) => {
      const { logLikelihoods } = kept;
      const falling = Array.from(logLikelihoods.keys()).sort((a, b) => logLikelihoods[b] - logLikelihoods[a]);
      const best = joinDraws(falling.slice(0, BEST_DRAWS).map((draw) => sliceDraws(kept, draw, draw + 1)));
      return runner.run(chains.problem, 'classify', {
        spread: thinned(kept, 0, kept.count, each),
        best,
        meanLogLikelihood: mean(logLikelihoods),
      });
    }),
  );
}

function average(byChain: Float32Array[][]): Float32Array[] {
  return byChain[0].map((first, set) => {
    const sum = new Float32Array(first.length);
    for (const sets of byChain)
      for (let at = 0, values = sets[set]; at < sum.length; at++) sum[at] += values[at] / byChain.length;
    return sum;
  });
}

/** None with survey weights: a weighted likelihood is no density, so it has no marginal likelihood. */
async function evidenceOf(
  { problem, chains, landmarks }: Chains,
  group: number[],
  runner: Runner,
): Promise<Partial<Criteria>> {
  const { kept, position } = chains[group[0]];
  if (problem.panel.weights || kept.count * group.length < 2 * EVIDENCE_DRAWS.least) return {};
  const edges = [0, kept.count >> 1, kept.count];
  const halfOf = (half: number, most: number): Draws[] =>
    group.map((chain) =>
      thinned(chains[chain].kept, edges[half], edges[half + 1], Math.ceil(most / group.length)),
    );
  const proposals = Math.ceil(drawsForProbabilities(problem.panel.units / 2));
  const [first, second] = await Promise.all(
    [0, 1].map((half) =>
      runner.run(problem, 'evidence', {
        half,
        shaping: halfOf(1 - half, EVIDENCE_DRAWS.shaping),
        bridged: halfOf(half, EVIDENCE_DRAWS.bridged),
        proposals,
        landmarks,
        pivot: position.pivot,
      }),
    ),
  );
  const evidence = combineEvidence(first, second);
  return evidence
    ? { logMarginalLikelihood: evidence.logValue, logMarginalLikelihoodSe: evidence.standardError }
    : {};
}

async function heldOutOf(
  { problem, chains }: Chains,
  group: number[],
  runner: Runner,
): Promise<Partial<Criteria>> {
  if (problem.panel.units < 2 * FOLDS) return {};
  const folds = Array.from({ length: FOLDS }, (_, fold) =>
    runner.run(problem, 'heldOut', { fold, from: chains[group[fold % group.length]].position }),
  );
  const heldOutLogScore = (await Promise.all(folds)).reduce((a, b) => a + b);
  return Number.isFinite(heldOutLogScore) ? { heldOutLogScore } : {};
}

function solutionsOf(
  { traces, groups, wanderers }: Review,
  byGroup: Float32Array[],
  columns: number,
): Solution[] {
  const partitions = byGroup.map((probabilities) => mostProbable(probabilities, columns));
  return groups.map((group, g) => ({
    ...solutionOf(traces, group),
    ...(wanderers.includes(group[0]) && { blended: true as const }),
    shares: columnTotals(byGroup[g], columns).map((total) => total / partitions[g].length),
    agreement: g === 0 ? 1 : adjustedRandIndex(crossTable(partitions[0], partitions[g], columns, columns)),
  }));
}

/** Turns finished chains into a fit: memberships, the final order of clusters, criteria and the verdict. */
export async function assess(
  chains: Chains,
  last: Review,
  runner: Runner,
  options: { evidence: boolean; heldOut: boolean; stopped: boolean },
): Promise<Fit> {
  const { problem, shape } = chains;
  const { groups } = last;
  const [best] = groups;
  const classified = await classifyChains(chains, runner);
  const unordered = groups.map((group) => average(group.map((chain) => classified[chain].probabilities)));
  const orders = ordersBySize(shape.labelSets, unordered[0], problem.panel.weights);
  const byGroup = unordered.map((probabilities) => permuteProfile(probabilities, orders));
  chains.chains = chains.chains.map((chain) => permuteChain(shape, chain, orders));

  const [final, described, evidence, heldOut] = await Promise.all([
    orders.every(isIdentity)
      ? last
      : review(chains, { ...last, traces: tracesOf(chains, chains.chains) }, runner),
    runner.run(problem, 'describe', byGroup[0]),
    options.evidence ? evidenceOf(chains, best, runner) : {},
    options.heldOut ? heldOutOf(chains, best, runner) : {},
  ]);
  const priorOnly = new Set(described.priorOnly);
  const fit = {
    clusters: problem.clusters,
    labelSets: shape.labelSets,
    observations: described.observations,
    chains: chains.chains,
    landmarks: chains.landmarks,
    sampling: { ...samplingOf(chains), ...(options.stopped && { stopped: true as const }) },
    solutions: solutionsOf(
      final,
      byGroup.map(([first]) => first),
      shape.columns,
    ),
    parameters: final.parameters.map((summary, p) =>
      priorOnly.has(p) ? { ...summary, priorOnly: true as const } : summary,
    ),
    probabilities: byGroup[0],
  };
  const criteriaByChain = classified.map(({ criteria }) => criteria);
  const criteria = {
    ...pooledCriteria(best.map((chain) => criteriaByChain[chain])),
    dic: devianceInformation(pooled(best.map((chain) => chains.chains[chain].kept.logLikelihoods))),
    freeParameters: freeParameters(shape),
    ...evidence,
    ...heldOut,
  };
  return {
    ...fit,
    assessment: { verdict: judge(fit, criteria, described.warnings), criteria, criteriaByChain },
  };
}
