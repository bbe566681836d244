import type { ModelName } from '../analysis/model-names';
import type { Analysis, ClusterCount, CompleteAnalysis, GuessedAnalysis } from '../analysis/schema';
import type { Panel } from '../data/panel';
import type { Model } from './model';
import type { Setting } from './setting';

/** A model as users meet it. With a line in the registry it gets chains, diagnostics, model choice and export. */
export interface Family<P extends Panel = Panel> {
  name: ModelName;
  /** The question that it answers, as the Model step puts it. */
  question: string;
  /** Its technical name. */
  title: string;
  takesWeights: boolean;
  /** The keys of an analysis that it reads, such as `terms` and `prior.stay`. Another model's key is an error. */
  keys: string[];

  /** The units that it cannot use, by index, with the reason. */
  unusable?(panel: P, analysis: GuessedAnalysis): Map<number, string>;
  /** The analysis with its own options and prior filled in. Throws an `InputError` at what it cannot fit. */
  complete(panel: P, analysis: GuessedAnalysis): GuessedAnalysis;
  /** Where the user gave no number of clusters, and three would not do. */
  defaultClusters?(panel: P, analysis: GuessedAnalysis): Analysis['clusters'];
  build(panel: P, analysis: CompleteAnalysis, clusters: ClusterCount): Model<P>;
  /** The controls of the Model step. `columns` are the file's other columns. */
  settings(
    panel: P,
    analysis: CompleteAnalysis,
    columns: { name: string; kind: 'number' | 'category' }[],
  ): Setting[];
  presets?(panel: P, analysis: CompleteAnalysis): { label: string; help: string; change: Analysis }[];
  /** Sentences for a paper's methods section: the model, prior and sampler as set, cited by author and year. */
  methods(analysis: CompleteAnalysis): string;
}
