import { summariseDraws } from '../../src/inference/diagnostics/summarise';
import { Random } from '../../src/math/random';
import type { Logit } from '../../src/models/membership/logit/logit';
import { buildMixture } from '../../src/models/registry';
import { CASES } from '../cases';
import { auxiliaryMixture, polyaGamma } from '../logit/latent';
import { augmented, randomWalk, type Update } from '../logit/rivals';
import { cpuSeconds } from '../measure';
import { figure, type Section } from '../report';

const LEAST_UPDATES = 150;
const MOST_UPDATES = 10_000;

function measure(
  update: Update,
  from: Float64Array,
  seconds: number,
): { draws: Float64Array[]; spent: number } {
  const state = from.slice();
  const random = Random.from(1);
  for (let i = 0; i < 10; i++) update(state, random);
  const states: Float64Array[] = [];
  const began = cpuSeconds();
  while (states.length < LEAST_UPDATES || (states.length < MOST_UPDATES && cpuSeconds() - began < seconds))
    for (let i = 0; i < 10; i++) {
      update(state, random);
      states.push(state.slice());
    }
  const spent = cpuSeconds() - began;
  return { spent, draws: Array.from(from, (_, at) => Float64Array.from(states, (drawn) => drawn[at])) };
}

/** The logit alone, on one allocation. Tail ESS counts too, since draws that alternate flatter the bulk. */
export const samplers: Section = {
  name: 'samplers',
  columns: ['case', 'sampler', 'ms an update', 'least ESS', 'a second', 'largest gap'],
  cases: CASES.filter(({ name }) => name.startsWith('logit')),
  async rowsOf(item, bench) {
    const { problem, fit } = await bench.warm(item);
    const mixture = buildMixture(problem);
    const logit = mixture.membership as Logit;
    const { state, tuning } = fit.chains[0].position;
    mixture.classify(state, Random.from(1));
    const { clusterOf } = mixture.allocation;
    const mode = new Float64Array(logit.likelihood.size);
    logit.start(mode, { clusterOf });
    const target = { likelihood: logit.likelihood, prior: logit.prior, clusterOf, mode };
    const own = tuning.subarray(0, logit.initialTuning.length);
    const updates: [string, Update][] = [
      [
        'Hamiltonian',
        (at, random) => logit.update(at, { clusterOf }, { random, tuning: own, adapting: false }),
      ],
      ['Pólya-Gamma', augmented(target, polyaGamma)],
      ['auxiliary mixture', augmented(target, auxiliaryMixture())],
      ['random walk', randomWalk(target)],
    ];
    const runs = updates.map(([, update]) => measure(update, mode, bench.options.seconds));
    const summaries = runs.map(({ draws }) => draws.map((chain) => summariseDraws([chain])));
    return runs.map(({ draws: [{ length }], spent }, run) => {
      const ess = Math.min(...summaries[run].flatMap(({ essBulk, essTail }) => [essBulk ?? 0, essTail ?? 0]));
      const gap = Math.max(
        ...summaries[0].map(({ mean, sd }, at) => Math.abs(summaries[run][at].mean - mean) / sd),
      );
      const cells = [
        figure((1000 * spent) / length),
        `${figure(ess)} of ${length.toLocaleString('en-GB')}`,
        figure(ess / spent),
      ];
      return [item.name, updates[run][0], ...cells, run > 0 ? `${gap.toFixed(2)} sd` : ''];
    });
  },
};
