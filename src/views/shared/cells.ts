import type { EstimateCell } from '../../tables/table';

/** What a table or figure needs of a parameter's summary. */
export function estimateCell({ mean, sd, q025, q975, priorOnly }: EstimateCell): EstimateCell {
  return { mean, sd, q025, q975, ...(priorOnly && { priorOnly }) };
}
