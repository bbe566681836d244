import { worded, type Audience, type Phrase } from '../text/phrase';
import type { DataSummary, Exclusion, ModelFit, Verdict } from './result';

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

const SOUND_BUT_MISSES = 'The estimates can be trusted, but the model misses part of the data.';

export function withModelFit<Text>(verdict: Verdict<Text>, modelFit: ModelFit | undefined): Verdict<Text> {
  if (!modelFit) return verdict;
  const headline = verdict.level === 'good' && !modelFit.fits ? SOUND_BUT_MISSES : verdict.headline;
  return { ...verdict, headline, modelFit };
}
