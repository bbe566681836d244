import type { StatePanel } from '../../data/panel';
import type { Family } from '../family';

export const categoricalFamilies: Family<StatePanel>[] = [];
