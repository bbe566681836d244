import type { SeriesPanel } from '../../data/panel';
import type { Family } from '../family';

export const seriesFamilies: Family<SeriesPanel>[] = [];
