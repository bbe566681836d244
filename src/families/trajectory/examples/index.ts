import type { Example } from '../../example';

export const trajectoryExamples: Example[] = [
  {
    id: 'life-expectancy',
    thumbnail: 'rising',
    title: 'Life expectancy',
    question: 'Which courses has life expectancy taken since 1955?',
    source:
      'Real data on 62 countries from the Gapminder Foundation (gapminder.org, CC BY 4.0), by way of vega-datasets.',
    isReal: true,
    analysis: {
      model: 'trajectory',
      columns: { id: 'country', time: 'year', outcome: ['life_expectancy'] },
      clusters: 3,
    },
    csv: async () => (await import('./life-expectancy')).lifeExpectancyCsv(),
  },
  {
    id: 'offending',
    thumbnail: 'humps',
    title: 'Offences by age',
    question: 'Who offends only as a teenager, and who goes on?',
    source:
      'Simulated: 400 people of three kinds, interviewed about every two years from age 10 or so. Some drop out.',
    analysis: {
      model: 'trajectory',
      columns: { id: 'person', time: 'age', outcome: ['offences'], covariates: ['early_risk'] },
      clusters: 3,
    },
    csv: async () => (await import('./offending')).offendingCsv(),
  },
];
