import { z } from 'zod';

const column = z.string();

const columns = z.strictObject({
  id: column.optional().describe('Names the unit. Absent: the number of the data row, from 1.'),
  time: column.optional().describe('The period of each row, in long layout.'),
  outcome: z.array(column).optional().describe('What is clustered, in long layout or a cross-section.'),
  sequence: z.array(column).optional().describe('Wide layout: the columns in time order, or one of strings.'),
  spell: z.strictObject({ from: column, to: column }).optional().describe('One row a spell; ends inclusive.'),
  waves: z.array(z.array(column)).optional().describe('The variables of each wave, in wide layout.'),
  covariates: z.array(column).optional().describe('Explain membership through a multinomial logit.'),
  weight: column.optional().describe('Survey weights.'),
});

/** The keys of an analysis that say how a file becomes a panel. */
export const dataOptions = {
  columns: columns.optional(),
};
