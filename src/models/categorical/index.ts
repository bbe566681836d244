import type { StatePanel } from '../../data/panel';
import type { Family } from '../family';
import { dirichlet } from './dirichlet/family';
import { markov } from './markov/family';

export const categoricalFamilies: Family<StatePanel>[] = [markov, dirichlet];
