import type { Finding, Remedy } from '../../analysis/result';
import { formatPercent } from '../../text/numbers';
import type { Phrase } from '../../text/phrase';
import { listed } from '../../text/wording';
import type { Fit } from '../fit';

/** Where the first solution holds more, the others are listed without a word. */
const DOMINANT = 0.95;
const NAMED = { probability: 0.02, most: 4 };
/** Of a solution's probability. */
const UNSETTLED_ERROR = 0.12;
const NOTABLE_UNREACHED = 0.1;
/** So many solutions, none of which holds this much, are one broad posterior. */
const DIFFUSE = { solutions: 5, probability: 1 / 3 };

type Solved = Pick<Fit, 'solutions' | 'shown' | 'landscape'>;

export const areWeighed = ({ solutions }: Solved): boolean =>
  solutions.every(({ probabilitySe = 0 }) => probabilitySe < UNSETTLED_ERROR);

/** Whether the solutions are only pieces of one broad posterior. One that holds nearly all and has converged is sharp enough. */
export function isDiffuse({ solutions, landscape }: Solved, hasConverged: boolean): boolean {
  const { probability = 1 } = solutions[0];
  if (hasConverged && probability >= DOMINANT) return false;
  return (
    landscape?.isScattered || (solutions.length >= DIFFUSE.solutions && probability < DIFFUSE.probability)
  );
}

export function diffuseFinding(level: Finding['level'], fewer?: Remedy): Finding<Phrase> {
  const message =
    'There are no sharp solutions: many different clusterings fit about as well, and the one shown is just one of them. ' +
    'Use what needs no labels, such as the probability that two units share a cluster, or try fewer clusters.';
  return { kind: 'modes', level, message, ...(fewer && { remedy: fewer }) };
}

function sharesInWords({ solutions, shown = 0 }: Solved): string {
  const others = solutions
    .flatMap(({ probability = 0 }, s) =>
      s !== shown && probability >= NAMED.probability
        ? `solution ${s + 1} has ${formatPercent(probability)}`
        : [],
    )
    .slice(0, NAMED.most - 1);
  const own = `These results are those of solution ${shown + 1}, with ${formatPercent(solutions[shown].probability!)} of the probability`;
  return others.length > 0 ? `${own}; ${listed(others)}.` : `${own}.`;
}

/** Several solutions are a finding about the data. Only what could not be weighed is a fault of the run. */
export function solutionFindings(fit: Solved, unreachedShare: number): Finding<Phrase>[] {
  const { solutions, shown = 0 } = fit;
  const findings: Finding<Phrase>[] = [];
  if (!areWeighed(fit)) {
    const message = `The chains found ${solutions.length} solutions, but could not settle how probable each is. Run longer.`;
    findings.push({ kind: 'modes', level: 'bad', message, remedy: { action: 'run-longer' } });
  } else if (solutions[shown].probability! < DOMINANT) {
    const message = `The data allow more than one clustering. ${sharesInWords(fit)} Rest your conclusions on what they share.`;
    findings.push({ kind: 'modes', level: 'caution', message });
  }
  if (unreachedShare > NOTABLE_UNREACHED) {
    const message = `The searches found further solutions that no chain could reach, with about ${formatPercent(unreachedShare)} of the probability. More chains would cover them.`;
    findings.push({ kind: 'modes', level: unreachedShare > 0.5 ? 'bad' : 'caution', message });
  }
  return findings;
}
