import type { Criteria, Finding, Verdict } from '../../analysis/result';
import { phrase, type Phrase } from '../../text/phrase';
import type { Fit } from '../fit';
import { clusterFindings, oneFewer } from './clusters';
import { convergenceFindings, extremesOf, modeFindings } from './convergence';

const ROUGH_EVIDENCE = 1;

const HEADLINES = {
  good: 'This fit can be trusted.',
  caution: 'This fit can be used, with care.',
  bad: 'Do not rely on this fit yet.',
};

function priorOnlyFindings({ parameters }: Pick<Fit, 'parameters'>): Finding<Phrase>[] {
  const marked = parameters.filter(({ priorOnly }) => priorOnly);
  if (marked.length === 0) return [];
  const clusters = [...new Set(marked.flatMap(({ cluster }) => cluster ?? []))].sort((a, b) => a - b);
  const waves = new Set(marked.map(({ wave }) => wave));
  // Numbers from several waves name no one cluster, and wave 0 has no names.
  const [wave] = waves.size > 1 ? [0] : waves;
  const where = clusters.length > 0 ? phrase` (${{ clusters, wave }})` : '';
  const message = phrase`No data bears on ${marked.length} of the ${parameters.length} estimates${where}, so they show the prior alone. They are marked in the tables.`;
  return [{ kind: 'prior-only', level: 'caution', message }];
}

function evidenceFindings({ logMarginalLikelihoodSe: error = 0 }: Criteria): Finding<Phrase>[] {
  if (error < ROUGH_EVIDENCE) return [];
  const message = `The log marginal likelihood is rough (standard error ${error.toFixed(1)} or more). Run longer before you rest a close comparison on it.`;
  return [{ kind: 'evidence', level: 'caution', message, remedy: { action: 'run-longer' } }];
}

/** Whether a fit can be trusted and, if not, what to do. */
export function judge(
  fit: Omit<Fit, 'assessment'>,
  criteria: Criteria,
  modelWarnings: Phrase[],
): Verdict<Phrase> {
  const extremes = extremesOf(fit.parameters);
  const ofClusters = clusterFindings(fit);
  const hasTooMany = ofClusters.some(({ level }) => level === 'bad');
  const all: Finding<Phrase>[] = [
    ...ofClusters,
    ...modeFindings(fit.solutions, fit.chains.length, oneFewer(fit.clusters, fit.labelSets, 0)),
    // A cluster to spare is what keeps such chains from converging, and no length cures it.
    ...(hasTooMany ? [] : convergenceFindings(extremes, fit.sampling)),
    ...modelWarnings.map((message): Finding<Phrase> => ({ kind: 'model', level: 'caution', message })),
    ...priorOnlyFindings(fit),
    ...evidenceFindings(criteria),
  ];
  const findings = [
    ...all.filter(({ level }) => level === 'bad'),
    ...all.filter(({ level }) => level !== 'bad'),
  ];
  const level = findings[0]?.level ?? 'good';
  return { level, headline: HEADLINES[level], findings, ...extremes };
}
