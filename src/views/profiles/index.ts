import type { ViewSet } from '../view';

export const profileViews: ViewSet = { views: [] };
