export { DataStep } from '../data/DataStep';
export { ModelStep } from '../model/ModelStep';
export { ResultsStep } from '../results/ResultsStep';
export { Footer } from './Footer';
