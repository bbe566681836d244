import type { DataSummary } from '../analysis/result';
import type { Phrase } from '../text/phrase';
import type { Dataset } from './dataset';
import { kindOf } from './kinds';

export function summariseData({ panel, excluded, notes }: Dataset): DataSummary<Phrase> {
  const phrases = notes.map(({ message, phrase }) => phrase ?? message);
  return { units: panel.units, ...kindOf(panel).summarise(panel), excluded, notes: phrases };
}
