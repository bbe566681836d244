import { plotChart, rangeOf, type Mark, type PlotPanel } from '../../../figures';
import { estimateOf, evenlySpaced, type Estimate } from '../../../math/estimate';
import { formatNumber } from '../../../text/numbers';
import type { View } from '../../view';
import {
  chainStyle,
  chosenDraws,
  chosenQuantities,
  drawsOf,
  quantityControls,
  quantityName,
  type Quantity,
} from './quantities';

interface Trace {
  sweeps: number[];
  values: number[];
  /** Of the kept draws. */
  estimate: Estimate;
}

interface Traces {
  warmup: number;
  quantities: (Quantity & { traces: Trace[]; domain: [number, number] })[];
}

const TITLE = 'Traces';
const MOST_DRAWS = 600;

function thinned(
  draws: Float64Array,
  firstSweep: number,
  sweepsADraw: number,
): Pick<Trace, 'sweeps' | 'values'> {
  const taken = Array.from(evenlySpaced(draws.length, MOST_DRAWS));
  return {
    sweeps: taken.map((draw) => firstSweep + (draw + 1) * sweepsADraw),
    values: taken.map((draw) => draws[draw]),
  };
}

/** A warm-up that sets out from far away is cut off, so that the kept draws can be seen. */
function domainOf(kept: Float64Array[], warmup: Float64Array[]): [number, number] {
  const [low, high] = rangeOf(kept);
  const [lowest, highest] = rangeOf([...kept, ...warmup]);
  const span = high - low;
  return [Math.max(lowest, low - span) - 0.04 * span, Math.min(highest, high + span) + 0.04 * span];
}

export function diagnosticsInWords({ parameter, scope }: Quantity): string | undefined {
  const { rhat, essBulk } = parameter ?? {};
  if (!rhat || !essBulk) return undefined;
  return `${scope ? `Within ${scope}: ` : ''}R-hat ${rhat.toFixed(3)}, ESS ${formatNumber(Math.round(essBulk))}`;
}

function scopeNote([{ scope }]: Quantity[]): string | undefined {
  return (
    scope &&
    `These are the draws of all solutions. R-hat, ESS and the other results cover only those in ${scope}.`
  );
}

export const traces: View<Traces> = {
  id: 'traces',
  title: TITLE,
  tab: 'diagnostics',
  rank: 5,
  live: true,
  help: 'After the shaded warm-up, the chains should lie on top of each other as one level band. The overview holds the slowest parameters.',
  listings: ['draws'],
  controls: quantityControls,

  compute(context, options) {
    const { chains, sampling } = context.fit;
    const indices = chosenQuantities(context, options);
    const warmups = chains.map(({ warmup }) => drawsOf(context.posterior.mixture, warmup, indices));
    const quantities = chosenDraws(
      context,
      options,
      chains.map(({ kept }) => kept),
    ).map(({ chains: kept, ...quantity }, q) => ({
      ...quantity,
      domain: domainOf(
        kept,
        warmups.map((columns) => columns[q]),
      ),
      traces: kept.map((draws, c) => {
        const before = thinned(warmups[c][q], 0, sampling.warmup / warmups[c][q].length);
        const after = thinned(draws, sampling.warmup, sampling.thin);
        return {
          sweeps: [...before.sweeps, ...after.sweeps],
          values: [...before.values, ...after.values],
          estimate: estimateOf(draws),
        };
      }),
    }));
    return { warmup: sampling.warmup, quantities };
  },

  figure({ warmup, quantities }, canvas) {
    const shade: Mark[] =
      warmup > 0 ? [{ kind: 'span', from: 0, to: warmup, label: 'Warm-up', opacity: 0.09 }] : [];
    const panels = quantities.map((quantity): PlotPanel => ({
      title: quantityName(quantity, canvas.labels),
      subtitle: diagnosticsInWords(quantity),
      y: { domain: quantity.domain },
      marks: [
        ...shade,
        ...quantity.traces.map(({ sweeps, values }, c): Mark => ({
          kind: 'line',
          x: sweeps,
          y: values,
          width: 0.8,
          opacity: 0.75,
          ...chainStyle(c + 1),
        })),
      ],
    }));
    const last = quantities[0].traces[0].sweeps.at(-1) ?? 1;
    const x = { title: 'Sweep', domain: [0, last] as [number, number], whole: true };
    return plotChart(canvas, {
      title: TITLE,
      note: scopeNote(quantities),
      x,
      columns: 2,
      minWidth: 22,
      height: panels.length > 1 ? 9 : 15,
      panels,
    });
  },

  table: ({ quantities }, labels) => ({
    title: 'The kept draws of each chain',
    columns: ['Parameter', ...quantities[0].traces.map((_, c) => ({ label: `Chain ${c + 1}` }))],
    rows: quantities.map((quantity) => [
      quantityName(quantity, labels),
      ...quantity.traces.map(({ estimate }) => estimate),
    ]),
    note: scopeNote(quantities),
  }),
};
