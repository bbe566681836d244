import type { ReactNode } from 'react';
import type { ModelName } from '../../analysis/model-names';
import type { ModelOffer } from '../../engine/model-service';

interface Props {
  families: ModelOffer['families'];
  value: ModelName;
  onChange(name: ModelName): void;
}

export function FamilyChoice({ families, value, onChange }: Props): ReactNode {
  return (
    <div role="radiogroup" aria-label="Model" className="stack tight">
      {families.map(({ name, question, title }) => (
        <label key={name} className="option family">
          <input type="radio" name="model" checked={name === value} onChange={() => onChange(name)} />
          <strong>{question}</strong>
          <span className="help">{title}</span>
        </label>
      ))}
    </div>
  );
}
