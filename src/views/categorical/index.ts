import type { ViewSet } from '../view';

export const categoricalViews: ViewSet = { views: [] };
