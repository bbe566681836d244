import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

interface Props<Value> {
  /** For screen readers. */
  label: string;
  value: Value;
  tabs: readonly { value: Value; label: string }[];
  onChange(value: Value): void;
  /** The panel of the chosen tab. */
  children: ReactNode;
}

export function Tabs<Value extends string>({
  label,
  value,
  tabs,
  onChange,
  children,
}: Props<Value>): ReactNode {
  return (
    <Radix.Root className="stack" value={value} onValueChange={(next) => onChange(next as Value)}>
      <Radix.List className="tabs" aria-label={label}>
        {tabs.map((tab) => (
          <Radix.Trigger key={tab.value} value={tab.value}>
            {tab.label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      <Radix.Content className="stack tab-panel" value={value}>
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}
