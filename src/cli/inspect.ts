import { inspect } from '../engine/inspect';
import { openSource } from '../library/node-session';
import { analysisOf } from './analysis';
import type { Flags } from './arguments';
import { describeData, describePooled } from './summary/data';
import { print, printJson } from './terminal';

export async function inspectFile(path: string, flags: Flags): Promise<void> {
  const given = await analysisOf(flags);
  const { table } = await openSource(path, given);
  const { analysis, data, dataset } = inspect(table, given);
  if (flags.json) printJson({ analysis, data });
  else print([describeData(table.fileName, { analysis, data, dataset }), describePooled(data)].join('\n\n'));
}
