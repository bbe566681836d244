import type { RunProgress } from '../engine/run-info';

const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A file's text must not steer the terminal, so its control characters are spelt out. */
function printable(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE);
}

export function warn(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

/** On a terminal only, so that logs stay clean. */
export function showProgress({
  stage,
  fraction,
  secondsLeft,
}: Pick<RunProgress, 'stage' | 'fraction' | 'secondsLeft'>): void {
  if (!process.stderr.isTTY) return;
  const bar = '█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
  const left = secondsLeft === null ? '' : `, about ${Math.ceil(secondsLeft)} s left`;
  const line = printable(`${bar} ${Math.floor(fraction * 100)}% ${stage}${left}`);
  process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}
