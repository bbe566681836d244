import { range, sum } from 'd3-array';
import { positiveOption, type ModelDeclaration } from '../../../src/analysis/option';
import { valueAt } from '../../../src/analysis/paths';
import type { SeriesPanel } from '../../../src/data/panel';
import { VIEW_SETS } from '../../../src/families/views';
import { clusterStyle, intervalChart } from '../../../src/figures';
import type { Estimate } from '../../../src/math/estimate';
import type { Points } from '../../../src/math/k-means';
import { drawPoisson } from '../../../src/math/poisson';
import type { Random } from '../../../src/math/random';
import { logGamma } from '../../../src/math/special';
import type { Setup } from '../../../src/models/definition';
import { clusterAxis, type Field } from '../../../src/models/field';
import type { Allocation, Block, Model, Move } from '../../../src/models/model';
import { registerModel } from '../../../src/models/registry';
import { inOrder, namesOf } from '../../../src/views/tables';
import type { View } from '../../../src/views/view';

// A whole model in one file: each unit's counts are Poisson, with a rate for each cluster. docs/architecture.md walks
// through it.

const COUNTS: ModelDeclaration = {
  name: 'counts',
  question: 'Which units have events at the same rate?',
  title: 'Poisson mixture',
  kind: 'series',
  time: 'periods',
  options: {
    'prior.events': positiveOption(
      'Events',
      'As if each cluster had been seen to have this many in one period.',
      2,
    ),
  },
};

class CountModel implements Model<SeriesPanel>, Block {
  readonly panel: SeriesPanel;
  readonly blocks = [this];
  readonly moves: Move[] = [
    {
      name: 'Rates',
      stage: 'conditional',
      run: (state, { allocation, random }) => this.start(state, allocation, random),
    },
  ];
  readonly observations: number;
  readonly rate: Field;
  private readonly events: number;
  private readonly series: Float64Array[];

  constructor({ panel, analysis, labelSets: [labels], layout }: Setup<SeriesPanel>) {
    this.panel = panel;
    this.rate = layout.add({ name: 'rate', axes: [clusterAxis(labels)], domain: 'positive' });
    this.events = valueAt(analysis, 'prior.events') as number;
    this.series = range(panel.units).map((unit) =>
      panel.values.slice(panel.offsets[unit], panel.offsets[unit + 1]).filter(Number.isFinite),
    );
    this.observations = sum(this.series, ({ length }) => length);
  }

  drawPrior(state: Float64Array, random: Random): void {
    for (let k = 0; k < this.rate.size; k++) state[this.rate.at(k)] = random.gamma(this.events);
  }

  logPrior(state: Float64Array): number {
    return sum(
      this.rate.of(state),
      (rate) => (this.events - 1) * Math.log(rate) - rate - logGamma(this.events),
    );
  }

  /** The conjugate draw serves as the start too. */
  start(state: Float64Array, { clusterOf }: Allocation, random: Random): void {
    for (let k = 0; k < this.rate.size; k++) {
      const members = this.series.filter((_, unit) => clusterOf[unit] === k);
      const events = this.events + sum(members, (counts) => sum(counts));
      state[this.rate.at(k)] = random.gamma(events) / (1 + sum(members, ({ length }) => length));
    }
  }

  logLikelihoods(state: Float64Array, into: Float64Array): void {
    const rates = [...this.rate.of(state)];
    const ofUnit = (counts: Float64Array): number[] =>
      rates.map((rate) => sum(counts, (count) => count * Math.log(rate) - rate - logGamma(count + 1)));
    into.set(this.series.flatMap(ofUnit));
  }

  sketch(): Points {
    return {
      count: this.panel.units,
      dimension: 1,
      values: Float64Array.from(this.series, (counts) => Math.sqrt(sum(counts) / counts.length)),
    };
  }

  simulate(state: Float64Array, clusterOf: Uint8Array, random: Random): SeriesPanel {
    const { offsets } = this.panel;
    const values = this.panel.values.slice();
    clusterOf.forEach((k, unit) => {
      for (let at = offsets[unit]; at < offsets[unit + 1]; at++)
        if (!Number.isNaN(values[at])) values[at] = drawPoisson(state[this.rate.at(k)], random);
    });
    return { ...this.panel, values };
  }
}

const rates: View<Estimate[], CountModel> = {
  id: 'rates',
  title: 'Events a period',
  tab: 'clusters',
  rank: 1,
  help: 'Clusters differ where their intervals lie apart.',
  compute: ({ posterior, model }) =>
    range(model.rate.size).map((k) => posterior.summaryOf({ name: 'rate', cluster: k + 1 })),
  figure(estimates, canvas) {
    const { clusters } = canvas.labels;
    const series = [{ values: inOrder(clusters, estimates), styles: clusters.map(clusterStyle) }];
    return intervalChart(canvas, { title: 'Events a period', rows: namesOf(clusters), panels: [{ series }] });
  },
  table: (estimates, { clusters }) => ({
    columns: ['Cluster', 'Rate'],
    rows: clusters.map(({ name, index }) => [name, estimates[index]]),
  }),
};

registerModel({
  declaration: COUNTS,
  build: (setup: Setup<SeriesPanel>) => new CountModel(setup),
  methods: (analysis) => [
    `Counts were Poisson, and each cluster's rate had a Gamma(${valueAt(analysis, 'prior.events')}, 1) prior.`,
  ],
});
VIEW_SETS.push({ models: [COUNTS.name], views: [rates] });
