import type { ReactNode } from 'react';
import { quoteAll } from '../../../text/wording';
import { Button } from '../../ui/Button';
import { Field } from '../../ui/Field';
import { TextInput } from '../../ui/Input';
import { splitList, usePreparation } from './section';

const orNothing = <T,>(items: T[]): T[] | undefined => (items.length > 0 ? items : undefined);

export function MissingSection(): ReactNode {
  const {
    analysis: { missing = [], notMissing = [] },
    change,
  } = usePreparation();
  const inColumns = missing.filter((item) => typeof item === 'object');
  return (
    <>
      <p className="help">
        Empty cells, NA, #N/A, a lone point and their like are missing already. No transition or lag spans a
        gap.
      </p>
      <Field label="Also missing" help="Codes such as -99, with commas between them.">
        <TextInput
          value={missing.filter((item) => typeof item !== 'object').join(', ')}
          onChange={(text) => change({ missing: orNothing([...splitList(text), ...inColumns]) })}
        />
      </Field>
      {inColumns.map((item, index) => (
        <div key={index} className="row spread">
          <span>
            {item.code} is missing in {quoteAll(item.columns, 2)}
          </span>
          <Button
            variant="quiet"
            size="small"
            icon="close"
            aria-label={`Keep ${item.code} as a value`}
            onClick={() => change({ missing: orNothing(missing.filter((other) => other !== item)) })}
          />
        </div>
      ))}
      <Field label="Not missing" help="Where NA means North America, say.">
        <TextInput
          value={notMissing.join(', ')}
          onChange={(text) => change({ notMissing: orNothing(splitList(text)) })}
        />
      </Field>
    </>
  );
}
