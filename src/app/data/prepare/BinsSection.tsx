import type { ReactNode } from 'react';
import type { Bins } from '../../../analysis/data-options';
import { formatNumber } from '../../../text/numbers';
import { Checkbox } from '../../ui/Checkbox';
import { DataTable } from '../../ui/DataTable';
import { Field } from '../../ui/Field';
import { NumberInput, TextInput } from '../../ui/Input';
import { Segmented } from '../../ui/Segmented';
import { usePreparation } from './section';

const SHOWN_PERIODS = 200;

const parseCuts = (text: string): number[] =>
  text
    .trim()
    .split(/;\s*|,\s+|\s+/)
    .map((cut) => (cut ? Number(cut) : NaN));

export function BinsSection({ bins }: { bins: Bins }): ReactNode {
  const { set, understanding } = usePreparation();
  const learnt = understanding?.coding.cuts ?? [];
  // The states are others after any change here, so what was set about them no longer holds.
  const setBins = (change: Bins): void =>
    set({ bins: change, rename: undefined, order: undefined, cutAfter: undefined });
  const setMethod = (method: string): void => {
    const cuts = [
      ...new Set(learnt[learnt.length >> 1]?.cuts.map((cut) => Number(cut.toPrecision(2))) ?? [0]),
    ];
    setBins(
      method === 'cuts'
        ? { cuts, quantiles: undefined, pooled: undefined }
        : { quantiles: 5, cuts: undefined },
    );
  };
  return (
    <>
      <Segmented
        label="Kind of bins"
        value={bins.cuts ? 'cuts' : 'quantiles'}
        options={[
          { value: 'quantiles', label: 'Quantiles' },
          { value: 'cuts', label: 'Fixed cut points' },
        ]}
        onChange={setMethod}
      />
      {bins.cuts ? (
        <Field label="Cut points" help="With spaces between them. Each is the top of a state.">
          <TextInput
            value={bins.cuts.join(' ')}
            check={(text) =>
              parseCuts(text).every(Number.isFinite) ? undefined : 'Give numbers, such as 500 1000 2500.5.'
            }
            onChange={(text) => setBins({ cuts: parseCuts(text) })}
          />
        </Field>
      ) : (
        <>
          <Field label="Number of states">
            <NumberInput
              whole
              min={2}
              max={50}
              value={bins.quantiles ?? 5}
              onChange={(quantiles) => setBins({ quantiles })}
            />
          </Field>
          <Checkbox
            label="Within each period"
            help="A state is then a rank, whatever the inflation."
            checked={!bins.pooled}
            onChange={(within) => setBins({ pooled: !within || undefined })}
          />
        </>
      )}
      <Checkbox
        label="Zero is a state of its own"
        checked={bins.zero ?? false}
        onChange={(zero) => setBins({ zero: zero || undefined })}
      />
      {!bins.cuts && learnt.length > 0 && (
        <div className="cuts">
          <DataTable
            label="Cut points"
            columns={[
              { header: 'Top of state' },
              ...learnt[0].cuts.map((_, k) => ({ header: String(k + 1), numeric: true })),
            ]}
            rows={learnt
              .slice(0, SHOWN_PERIODS)
              .map(({ period, cuts }) => [period || 'All periods', ...cuts.map(formatNumber)])}
          />
        </div>
      )}
    </>
  );
}
