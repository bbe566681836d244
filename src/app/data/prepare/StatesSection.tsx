import { sum } from 'd3-array';
import type { ReactNode } from 'react';
import type { Understanding } from '../../../engine/data-service';
import { stateColors } from '../../../figures/palette';
import { counted } from '../../../text/wording';
import { Button } from '../../ui/Button';
import { TextInput } from '../../ui/Input';
import { usePreparation } from './section';

export function StatesSection({
  understanding: { coding, inspection },
}: {
  understanding: Understanding;
}): ReactNode {
  const { prepare, set } = usePreparation();
  const { states = [], typedStates = [], ordered = false } = coding;
  const newNames = new Map(prepare.rename?.map(({ from, to }) => [String(from), String(to)]));
  const sourcesOf = (state: string): string[] =>
    typedStates.filter((typed) => (newNames.get(typed) ?? typed) === state);
  const colors = stateColors(states.length, ordered);

  const rename = (state: string, to: string): void => {
    const names = new Map([...newNames, ...sourcesOf(state).map((typed) => [typed, to] as const)]);
    const renamed = (name: string | number): string => (String(name) === state ? to : String(name));
    set({
      rename: Array.from(names, ([from, name]) => ({ from, to: name })).filter(
        ({ from, to: name }) => from !== name,
      ),
      order: prepare.order && [...new Set(prepare.order.map(renamed))],
      cutAfter: prepare.cutAfter && { ...prepare.cutAfter, state: renamed(prepare.cutAfter.state) },
    });
  };
  const swap = (upper: number): void =>
    set({ order: states.toSpliced(upper, 2, states[upper + 1], states[upper]) });

  return (
    <>
      <p className="help">Give two states one name to merge them.</p>
      <ul className="state-list">
        {states.map((state, index) => {
          const sources = sourcesOf(state).join(', ');
          return (
            <li key={sources}>
              <span className="swatch" style={{ background: colors[index] }} />
              <TextInput
                size="small"
                aria-label={`Name of state ${sources}`}
                value={state}
                check={(text) => (text.trim() ? undefined : 'Give a name.')}
                onChange={(text) => rename(state, text.trim())}
              />
              <span className="help">
                {counted(sum(inspection.data.transitions?.[index] ?? []), 'transition')}
                {sources !== state && `; was ${sources}`}
              </span>
              <Button
                variant="quiet"
                size="small"
                icon="up"
                aria-label={`Move ${state} up`}
                disabled={index === 0}
                onClick={() => swap(index - 1)}
              />
              <Button
                variant="quiet"
                size="small"
                icon="down"
                aria-label={`Move ${state} down`}
                disabled={index === states.length - 1}
                onClick={() => swap(index)}
              />
            </li>
          );
        })}
      </ul>
      {(prepare.rename || prepare.order) && (
        <div>
          <Button
            size="small"
            onClick={() =>
              set({ rename: undefined, order: undefined, ...(prepare.rename && { cutAfter: undefined }) })
            }
          >
            Back to the file's states
          </Button>
        </div>
      )}
    </>
  );
}
