import { worded, type Mention, type Phrase } from '../../text/phrase';
import { quote } from '../../text/wording';

/** As much of version 1 as changes. The whole is checked after the migrations. */
interface Version1 {
  run: {
    ids: string[];
    data: { states?: string[]; notes: Phrase[]; excluded: { id: string; reason: Phrase }[] };
    fits: {
      chains: ({ position: object } & Record<'warmup' | 'kept', { count: number; modes?: Uint8Array }>)[];
      solutions: { chains: number[] }[];
      modes?: number[][];
      assessment: { verdict: { findings: { message: Phrase }[] } };
    }[];
  };
}

const CLUSTERS = /\b([Cc])lusters? (\d+(?:(?:,| and) \d+)*)(?= of wave (\d+)|)/g;

/** Cuts a text at the matches for which `mentionOf` gives a mention. */
function withMentions(
  text: string,
  pattern: RegExp,
  mentionOf: (match: RegExpExecArray) => Mention | undefined,
): Phrase {
  const parts: (string | Mention)[] = [];
  let end = 0;
  for (const match of text.matchAll(pattern)) {
    const mention = mentionOf(match);
    if (!mention || worded([mention]) !== match[0]) continue;
    parts.push(text.slice(end, match.index), mention);
    end = match.index + match[0].length;
  }
  return parts.length > 0 ? [...parts, text.slice(end)] : text;
}

/** Version 1 stored notes, reasons and findings as finished text, counted no proposals, and gave each chain one solution. */
export function fromVersion1(stored: unknown): unknown {
  const { ids, data, fits } = (stored as Version1).run;
  const idOf = new Map([...ids, ...data.excluded.map(({ id }) => id)].map((id) => [quote(id), id]));
  data.notes = data.notes.map(String).map((note) =>
    withMentions(note, /"[^"]*"/g, ([quoted]) => {
      const unit = idOf.get(quoted);
      // A state may be called what a unit is, such as "1".
      const isState = data.states?.includes(unit ?? '') && !/\b(units?|ids?) "/i.test(note);
      return unit === undefined || isState ? undefined : { unit };
    }),
  );
  for (const exclusion of data.excluded)
    exclusion.reason = withMentions(
      String(exclusion.reason),
      /(?<=^Filtered out: its ".*?" is ).*(?=\.$)/gs,
      ([value]) => ({ value }),
    );
  for (const fit of fits) {
    const { chains, solutions, assessment } = fit;
    fit.modes = solutions.map((_, mode) => [mode]);
    chains.forEach((chain, index) => {
      chain.position = { ...chain.position, acceptance: {} };
      const mode = solutions.findIndex((solution) => solution.chains.includes(index + 1));
      for (const draws of [chain.warmup, chain.kept]) draws.modes = new Uint8Array(draws.count).fill(mode);
    });
    for (const finding of assessment.verdict.findings) {
      const text = String(finding.message);
      const [, waveOfText] = /at wave (\d+)/.exec(text) ?? [];
      finding.message = withMentions(text, CLUSTERS, ([, initial, numbers, wave = waveOfText]) => ({
        clusters: numbers.split(/,| and/).map(Number),
        ...(wave && { wave: Number(wave) }),
        ...(initial === 'C' && { opens: true }),
      }));
    }
  }
  return stored;
}
