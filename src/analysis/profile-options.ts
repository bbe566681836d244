import { z } from 'zod';

const positive = z.number().positive();

/** The keys of an analysis that belong to `gaussian` and `longitudinal`. */
export const profileOptions = {
  deviant: z.enum(['uniform', 'normal']).optional().describe('Adds a cluster for cases that fit no pattern.'),
};

export const profilePrior = {
  df: positive.optional().describe('Degrees of freedom of the inverse Wishart prior.'),
  scale: z
    .union([positive, z.array(z.array(z.number()))])
    .optional()
    .describe('Scale matrix of the inverse Wishart prior; a number means that times the identity.'),
};
