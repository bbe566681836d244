import type { Preparation } from '../../../analysis/data-options';
import { useEditor, type Editor } from '../use-editor';

/** The editor, with the preparation at hand. An empty list removes its key. */
export function usePreparation(): Editor & { prepare: Preparation; set(change: Preparation): void } {
  const editor = useEditor();
  return {
    ...editor,
    prepare: editor.analysis.prepare ?? {},
    set(change) {
      const entries = Object.entries(change).map(([key, value]) => [
        key,
        Array.isArray(value) && value.length === 0 ? undefined : value,
      ]);
      editor.change({ prepare: Object.fromEntries(entries) });
    },
  };
}

export function asOptions(names: string[]): { value: string; label: string }[] {
  return names.map((name) => ({ value: name, label: name }));
}

export function splitList(text: string): string[] {
  return text
    .split(/[;,]/)
    .map((item) => item.trim())
    .filter(Boolean);
}

export function toggled<T>(items: T[], item: T, isOn: boolean): T[] {
  return isOn ? [...items, item] : items.filter((other) => other !== item);
}
