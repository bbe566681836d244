import type { GuessedAnalysis } from '../../analysis/schema';
import type { Reader } from '../cells/reader';
import type { Dataset } from '../dataset';
import { guessAnalysis } from '.';

type Build = (reader: Reader, analysis: GuessedAnalysis) => Dataset;

/** Builds the dataset of the likeliest reading of a file. */
export function readLikeliest(reader: Reader, build: Build, _areNewCases: boolean): Dataset {
  return build(reader, guessAnalysis(reader));
}
