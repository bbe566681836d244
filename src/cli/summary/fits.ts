import type { Criteria, ParameterSummary, Remedy } from '../../analysis/result';
import { wordedVerdict } from '../../analysis/wording';
import type { Fit } from '../../inference/fit';
import { countInWords } from '../../inference/recommend';
import type { Run } from '../../inference/run';
import { counted } from '../../text/wording';
import { describeClusters, viewsOf } from '../../views/registry';
import { scopeOf } from '../../views/shared/solutions/shown';
import type { ViewContext } from '../../views/view';
import { aligned, wrapped } from './text';

const MOST_ROWS = 80;

const CRITERIA: [string, keyof Criteria][] = [
  ['log marg. lik.', 'logMarginalLikelihood'],
  ['(se)', 'logMarginalLikelihoodSe'],
  ['held-out', 'heldOutLogScore'],
  ['(se)', 'heldOutLogScoreSe'],
  ['BIC', 'bic'],
  ['ICL-BIC', 'icl'],
  ['AWE', 'awe'],
  ['AIC', 'aic'],
];

function flagFor(remedy: Remedy, { run, fit }: ViewContext): string {
  if (remedy.action === 'run-longer') return `--draws ${fit.sampling.draws} --thin ${4 * fit.sampling.thin}`;
  if (remedy.action === 'fewer-clusters') return `--clusters ${[remedy.clusters].flat().join('/')}`;
  return `"sampler": {"search": ${Math.max(1, 4 * run.analysis.sampler.search)}} in the analysis file`;
}

function describeVerdict(context: ViewContext): string {
  const { clusters, sampling, assessment } = context.fit;
  const scope = scopeOf(context.fit);
  const { headline, findings, maxRhat, minEssBulk, minEssTail } = wordedVerdict(assessment!.verdict);
  const measured = `largest R-hat ${maxRhat?.toFixed(3) ?? 'n/a'}, least ESS ${minEssBulk?.toFixed(0) ?? 'n/a'} (bulk) and ${minEssTail?.toFixed(0) ?? 'n/a'} (tail)`;
  return [
    `Verdict on ${countInWords(clusters)}: ${headline}`,
    ...findings.map(({ message, remedy }) =>
      wrapped(remedy ? `${message} (${flagFor(remedy, context)})` : message, '  - '),
    ),
    wrapped(
      `${counted(sampling.chains, 'chain')} of ${counted(sampling.draws * sampling.thin, 'sweep')}; ${scope ? `within ${scope}, ` : ''}${measured}`,
      '  ',
    ),
  ].join('\n');
}

function describeSolutions({ solutions }: Fit): string[] {
  if (solutions.length === 1) return [];
  const rows = solutions.map(({ probability, probabilitySe, disputedUnits, shares }, s) => [
    String(s + 1),
    ...[probability, probabilitySe].map((value) => value?.toFixed(3) ?? 'n/a'),
    String(disputedUnits ?? 'n/a'),
    shares.map((share) => share.toFixed(2)).join(' '),
  ]);
  const header = ['solution', 'probability', '(se)', 'units moved', 'sizes'];
  return [`Solutions (--solution N reports another)\n${aligned([header, ...rows])}`];
}

function describeCriteria(runs: Run[]): string {
  const rows = runs.flatMap(({ label, fits }) =>
    fits.map(({ clusters, assessment }) => [
      ...(runs.length > 1 ? [label] : []),
      [clusters].flat().join('/'),
      assessment!.verdict.level,
      ...CRITERIA.map(
        ([, key]) => assessment!.criteria[key]?.toFixed(key === 'logMarginalLikelihoodSe' ? 2 : 1) ?? 'n/a',
      ),
    ]),
  );
  const names = [...(runs.length > 1 ? ['run'] : []), 'clusters', 'verdict'];
  return `Criteria\n${aligned([[...names, ...CRITERIA.map(([label]) => label)], ...rows], names.length)}`;
}

function estimateInWords({ mean, sd, priorOnly }: ParameterSummary): string {
  const digits = sd > 0 ? Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(sd)))) : 2;
  return `${mean.toFixed(digits)} (${sd.toFixed(digits)})${priorOnly ? '*' : ''}`;
}

/** A row for each parameter, and a column for each cluster. */
function describeParameters({ parameters }: Fit): string {
  const columns = [...new Set(parameters.map(({ cluster }) => cluster ?? 0))].sort((a, b) => a - b);
  const rows = new Map<string, string[]>();
  for (const parameter of parameters) {
    const { name, wave, versus, to, at = [], cluster = 0 } = parameter;
    const label = [
      wave && `wave ${wave}`,
      name,
      at.join(', '),
      versus && `against ${versus}`,
      to && `to ${to}`,
    ]
      .filter(Boolean)
      .join(' ');
    if (!rows.has(label))
      rows.set(
        label,
        columns.map(() => ''),
      );
    rows.get(label)![columns.indexOf(cluster)] = estimateInWords(parameter);
  }
  const header = ['', ...columns.map((cluster) => (cluster === 0 ? 'shared' : `cluster ${cluster}`))];
  return [
    'Posterior means (standard deviations)',
    aligned([header, ...[...rows].slice(0, MOST_ROWS).map(([label, cells]) => [label, ...cells])]),
    ...(rows.size > MOST_ROWS ? [`  and ${rows.size - MOST_ROWS} more rows, in --json and --out`] : []),
    ...(parameters.some(({ priorOnly }) => priorOnly) ? ['  * shows the prior alone'] : []),
  ].join('\n');
}

function describeKinds({ run, posterior, labels }: ViewContext): string[] {
  const sets = describeClusters(run, posterior) ?? [];
  const lines = sets.flatMap((descriptions, set) =>
    descriptions.map(({ name, sentence }, k) => {
      const label = labels.clusterSets[set].find(({ index }) => index === k)!.name;
      return wrapped(`${sets.length > 1 ? `Wave ${set + 1}, ` : ''}${label}: ${name}. ${sentence}`, '  - ');
    }),
  );
  return lines.length > 0 ? [`Clusters, the largest first\n${lines.join('\n')}`] : [];
}

/** The verdict first, then the choice of clusters, then the recommended or only fit. */
export function describeFits(context: ViewContext, compared: Run[]): string {
  const { run } = context;
  return [
    describeVerdict(context),
    ...describeSolutions(context.fit),
    ...(run.recommended
      ? [wrapped(`${countInWords(run.recommended.clusters)}. ${run.recommended.reason}`, 'Recommended: ')]
      : []),
    describeCriteria([run, ...compared]),
    ...describeKinds(context),
    describeParameters(context.fit),
  ].join('\n\n');
}

/** What more the command line can do with this fit. */
export function describeOffers(context: ViewContext, comparisons: { id: string; title: string }[]): string {
  const slow = viewsOf(context).filter(({ onRequest }) => onRequest);
  return `More\n${aligned(
    [
      ['--out DIR', 'Figures, tables, memberships and a report'],
      ...slow.map(({ id, title }) => [`--out DIR --view ${id}`, title]),
      ...comparisons.map(({ id, title }) => [`--compare ${id}`, title]),
    ],
    2,
  )}`;
}
