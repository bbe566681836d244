import type { Problem } from '../models/mixture';
import type { Fit } from './fit';

/** Fits one posterior on whatever workers there are. `quick` leaves out the marginal likelihood and held-out score. */
export type Fitter = (problem: Problem, options?: { quick?: boolean }) => Promise<Fit>;
