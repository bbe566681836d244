import type { ProfilePanel } from '../../data/panel';
import type { Family } from '../family';

export const profileFamilies: Family<ProfilePanel>[] = [];
