import type { Example } from '../../example';

const SCALES = ['reading', 'maths', 'motivation', 'anxiety'];

export const profileExamples: Example[] = [
  {
    id: 'pupil-profiles',
    thumbnail: 'clouds',
    title: 'Pupil profiles',
    question: 'Which kinds of pupil do five scores reveal, and who fits no pattern?',
    source: 'Simulated: 600 pupils from four invented profiles, with a few deviant cases and missing scores.',
    analysis: {
      model: 'gaussian',
      columns: { id: 'id', outcome: [...SCALES, 'belonging'] },
      clusters: 4,
      deviant: 'uniform',
    },
    csv: async () => (await import('./pupils')).pupilProfilesCsv(),
  },
  {
    id: 'school-years',
    thumbnail: 'flows',
    title: 'Through the school years',
    question: 'Who keeps their profile from grade 3 to grade 9, and who moves on?',
    source:
      'Simulated: 800 pupils in three grades, from four invented profiles, with missed waves and missing scores.',
    analysis: {
      model: 'longitudinal',
      columns: { id: 'id', time: 'grade', outcome: SCALES, covariates: ['parents_education'] },
      clusters: 4,
      sameClusters: true,
    },
    csv: async () => (await import('./pupils')).schoolYearsCsv(),
  },
];
