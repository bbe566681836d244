import { worded, type Audience, type Phrase } from '../text/phrase';
import type { DataSummary, Exclusion, Verdict } from './result';

export function wordedExclusions(excluded: Exclusion<Phrase>[], audience?: Audience): Exclusion[] {
  return excluded.map(({ id, reason }) => ({ id, reason: worded(reason, audience) }));
}

export function wordedData(data: DataSummary<Phrase>, audience?: Audience): DataSummary {
  const notes = data.notes.map((note) => worded(note, audience));
  return { ...data, excluded: wordedExclusions(data.excluded, audience), notes };
}

export function wordedVerdict(verdict: Verdict<Phrase>, audience?: Audience): Verdict {
  const findings = verdict.findings.map((finding) => ({
    ...finding,
    message: worded(finding.message, audience),
  }));
  return { ...verdict, findings };
}
