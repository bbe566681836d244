import type { Stage } from './stage';

export function atWave({ wave }: Pick<Stage, 'wave'>): string {
  return wave === undefined ? '' : ` at wave ${wave}`;
}
