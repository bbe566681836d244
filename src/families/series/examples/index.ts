import type { Example } from '../../example';

export const seriesExamples: Example[] = [
  {
    id: 'regional-growth',
    thumbnail: 'lines',
    title: 'Growth and the oil price',
    question: 'Which regions grow alike, and how do they react to the price of oil?',
    source:
      'Simulated: 150 regions of three kinds over 30 years, with a scenario for the oil price in the next four.',
    analysis: {
      model: 'regression',
      columns: { id: 'region', time: 'year', outcome: ['growth'] },
      terms: { cluster: ['(intercept)', 'lag1', 'oil_change'] },
      clusters: 3,
    },
    csv: async () => (await import('./regional-growth')).regionalGrowthCsv(),
  },
  {
    id: 'business-cycles',
    thumbnail: 'shaded',
    title: 'Business cycles',
    question: 'Which economies go through recessions together?',
    source:
      'Simulated from the estimates of Frühwirth-Schnatter & Kaufmann (2004, Table 6): 21 economies over 100 quarters.',
    analysis: {
      model: 'switching',
      columns: { id: 'economy', time: 'quarter', outcome: ['growth'] },
      clusters: 2,
    },
    csv: async () => (await import('./business-cycles')).businessCyclesCsv(),
  },
  {
    id: 'convergence-clubs',
    thumbnail: 'converging',
    title: 'Convergence clubs',
    question: 'Do regional incomes converge to one level, or to several?',
    source:
      'Simulated after Frühwirth-Schnatter & Kaufmann (2004, §7): 144 regions over 13 years, each with dynamics of its own.',
    analysis: {
      model: 'random-effects',
      columns: { id: 'region', time: 'year', outcome: ['income'], covariates: ['first_income'] },
      clusters: 2,
    },
    csv: async () => (await import('./convergence-clubs')).convergenceClubsCsv(),
  },
];
