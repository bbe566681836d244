import { InputError, UnitError } from '../analysis/errors';
import { parseAnalysis } from '../analysis/parse';
import type { Inspection } from '../analysis/result';
import type { Analysis } from '../analysis/schema';
import { wordedData } from '../analysis/wording';
import type { Coding, Dataset } from '../data/dataset';
import { dropUnits } from '../data/drop-units';
import { prepareDataset } from '../data/prepare';
import { summariseData } from '../data/summary';
import type { Table } from '../data/table';
import { completeAnalysis } from '../models/complete';
import { definitionOf } from '../models/registry';
import { worded } from '../text/phrase';
import { chooseAll } from './auto';

/** Runs what reads a dataset's panel, and puts the id into any complaint about one of its units. */
export function namingUnits<T>({ ids }: Dataset, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof UnitError)
      throw new InputError(`Unit "${ids[error.unit]}" ${error.message}`, error.fixes);
    throw error;
  }
}

/** The units that the analysis's model can use. With a `coding`, they are prepared as an earlier file was. */
export function usableDataset(table: Table, analysis: Analysis, coding?: Coding): Dataset {
  return withoutUnusable(prepareDataset(table, analysis, coding));
}

export function withoutUnusable(dataset: Dataset): Dataset {
  const { analysis, panel, ids } = dataset;
  const reasons = namingUnits(dataset, () => definitionOf(analysis.model).unusable?.(panel, analysis));
  if (!reasons?.size) return dataset;
  if (reasons.size === panel.units)
    throw new InputError(
      `No unit can be used. For unit "${ids[0]}", the reason is: ${worded(reasons.get(0)!)}`,
    );
  return dropUnits(dataset, reasons);
}

type Inspected = Inspection & { dataset: Dataset };

/** The Data step, the Model step and the run all ask the same question in turn, which takes seconds on a large file. */
const latest = new WeakMap<Table, { question: string; answer: Inspected }>();

/** All that comes before a fit: how the table is read, and the analysis with every guess and default. */
export function inspect(table: Table, given: Analysis): Inspected {
  const parsed = parseAnalysis(given);
  const question = JSON.stringify(parsed);
  const known = latest.get(table);
  if (known?.question === question) return known.answer;

  const { dataset, choices } = parsed.auto
    ? chooseAll(table, parsed, withoutUnusable)
    : { dataset: usableDataset(table, parsed), choices: undefined };
  const completed = namingUnits(dataset, () => completeAnalysis(dataset.panel, dataset.analysis));
  // Parsing puts the keys in the schema's order, so that equal analyses print alike.
  const answer = {
    analysis: parseAnalysis(completed) as typeof completed,
    ...(choices && { choices }),
    data: wordedData(summariseData(dataset)),
    dataset,
  };
  latest.set(table, { question, answer });
  return answer;
}
