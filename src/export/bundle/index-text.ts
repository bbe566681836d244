import type { Fit } from '../../inference/fit';
import type { Run } from '../../inference/run';
import { repeatCommand } from '../command';
import { clustersInWords } from '../report/methods';
import type { Part } from './parts';

export const OTHER_FITS = 'other-fits';

/** The bundle's README: what each file is, and how to make them again. */
export function indexText(run: Run, fit: Fit, parts: Part[], omissions: string[]): string {
  const lines = parts.flatMap(({ name, about }) => (about ? [[name, about]] : []));
  if (run.fits.length > 1)
    lines.push([`${OTHER_FITS}/`, 'The members and main figures for each other number of clusters']);
  const width = Math.max(...lines.map(([name]) => name.length)) + 2;
  const paragraphs = [
    `Results of panelmix for ${run.fileName}, with ${clustersInWords(fit.clusters)}. Begin with report.html.`,
    lines.map(([name, about]) => name.padEnd(width) + about).join('\n'),
    'Each CSV file in tables/ has a twin for LaTeX.',
    'The files that list units, the project, result.json and some figures and tables show ids or single units.\nMind them if the data is confidential.',
    `To repeat the run:\n\n  ${repeatCommand(run.fileName)}`,
    ...(fit.sampling.stopped ? ['This run was stopped by hand, so the command runs on for longer.'] : []),
    ...omissions,
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
