import { streamFor } from '../../../inference/streams';
import { mean, quantilesOf } from '../../../math/estimate';
import { Random } from '../../../math/random';
import type { TrajectoryModel } from '../model/trajectory-model';
import { exposuresOf } from '../outcomes';
import { evenTimes, type Context } from './curves';

const DRAWS = 400;
/** Values that are drawn for each posterior draw. */
const REPEATS = 3;
const POINTS = { seen: 25, ahead: 12 };
/** A forecast reaches at most the first share of the file's span of time ahead, and at least the second. */
const AHEAD = { most: 0.35, least: 0.12 };
const ENDS = [0.025, 0.975];

export interface Band {
  low: number[];
  high: number[];
}

/** One unit's expected course, from its first visit to some way past its last. */
export interface UnitCourse {
  times: number[];
  /** The first point of the forecast. */
  lastSeen: number;
  means: number[];
  ofMean: Band;
  /** Where a new value would lie. None for a binary outcome, where that says nothing. */
  ofValue?: Band;
}

function bandOf(draws: number[][]): Band {
  const ends = draws.map((own) => quantilesOf(own, ENDS));
  return { low: ends.map(([low]) => low), high: ends.map(([, high]) => high) };
}

/** Over its clusters and its own deviations. Its columns keep the values of the latest visit. */
export function unitCourse({ run, posterior }: Context, index: number, unit: number): UnitCourse {
  const mixture = posterior.mixture.on([unit]);
  const { panel, basis, outcomes, fits }: TrajectoryModel = mixture.model;
  const { from, to } = panel.clock;
  const last = panel.times.at(-1)!;
  const reach = Math.max(AHEAD.least * (to - from), Math.min(AHEAD.most * (to - from), to - last));
  const seen = last > panel.times[0] ? evenTimes(panel.times[0], last, POINTS.seen) : [last];
  const times = [...seen, ...evenTimes(last, last + reach, POINTS.ahead).slice(1)];
  const visits = times.map((time) =>
    Math.max(
      0,
      panel.times.findLastIndex((own) => own <= time),
    ),
  );
  const write = basis.writerFor(panel);
  const rows = times.map(() => new Float64Array(basis.width + 2));
  for (const [point, row] of rows.entries()) write(visits[point], row, times[point]);

  const outcome = outcomes[index];
  const exposures = exposuresOf(panel, outcome.spec);
  const random = streamFor(run.analysis.sampler.seed, 'unitParameters', unit);
  const expected = times.map((): number[] => []);
  const drawn = times.map((): number[] => []);
  for (const state of posterior.states(DRAWS)) {
    mixture.classify(state, random);
    const [cluster] = mixture.allocation.clusterOf;
    const own = fits[index].drawOwn(state, cluster, 0, random);
    outcome.distribution.select(state, cluster);
    const seed = random.uint32();
    rows.forEach((row, point) => {
      // The same random numbers at every time keep the band smooth.
      const alike = Random.from(seed);
      const predictor = outcome.predictor(state, cluster, row, own);
      const exposure = exposures?.[visits[point]] || 1;
      expected[point].push(outcome.distribution.mean(predictor));
      for (let repeat = 0; repeat < REPEATS; repeat++)
        drawn[point].push(outcome.distribution.draw(predictor + Math.log(exposure), alike) / exposure);
    });
  }
  const ofValue = outcome.spec.values.length === 2 ? undefined : bandOf(drawn);
  return { times, lastSeen: seen.length - 1, means: expected.map(mean), ofMean: bandOf(expected), ofValue };
}
