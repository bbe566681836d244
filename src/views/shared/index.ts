import type { ViewSet } from '../view';

export const sharedViews: ViewSet = { views: [] };
