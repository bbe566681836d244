import type { ViewSet } from '../view';

export const seriesViews: ViewSet = { views: [] };
