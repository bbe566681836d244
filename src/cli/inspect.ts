import { inspect } from '../engine/inspect';
import { openSource } from '../library/node-session';
import { analysisOf } from './analysis';
import type { Flags } from './arguments';
import { describeData, describePooled } from './summary/data';
import { print, printJson } from './terminal';

export async function inspectFile(path: string, flags: Flags): Promise<void> {
  const given = await analysisOf(flags);
  const { table } = await openSource(path, given);
  const { dataset, ...inspection } = inspect(table, given);
  const { data } = inspection;
  if (flags.json) printJson(inspection);
  else print([describeData(table.fileName, { ...inspection, dataset }), describePooled(data)].join('\n\n'));
}
