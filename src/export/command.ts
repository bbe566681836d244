import type { Analysis } from '../analysis/schema';

export const ANALYSIS_FILE = 'analysis.json';

/** One word for a POSIX shell. Inside single quotes nothing is expanded or run. */
function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function repeatCommand(fileName: string, analysisFile = ANALYSIS_FILE): string {
  const path = (name: string): string => shellWord(name.startsWith('-') ? `./${name}` : name);
  return `panelmix fit ${path(fileName)} --analysis ${path(analysisFile)} --out results`;
}

export function analysisJson(analysis: Analysis): string {
  return `${JSON.stringify(analysis, null, 2)}\n`;
}
