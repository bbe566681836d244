import { Random } from '../../../math/random';

/** Scores on scales with a mean of about 50. `pull` is what a year of parents' education adds to the log odds. */
const PROFILES = [
  { name: 'thriving', size: 0.36, pull: 0.25, sd: 5, means: [59, 59, 58, 41, 57] },
  { name: 'anxious achievers', size: 0.2, pull: 0.15, sd: 4.5, means: [57, 55, 54, 63, 45] },
  { name: 'disengaged', size: 0.27, pull: 0, sd: 5.5, means: [45, 46, 38, 44, 48] },
  { name: 'struggling', size: 0.17, pull: -0.2, sd: 5, means: [37, 35, 48, 60, 40] },
];
const SCALES = ['reading', 'maths', 'motivation', 'anxiety', 'belonging'];
/** Of each score on one factor that a pupil's scores share within a profile. */
const LOADINGS = [0.7, 0.7, 0.3, -0.3, 0.2];
const MOVES = [
  [
    [0.78, 0.12, 0.08, 0.02],
    [0.2, 0.66, 0.06, 0.08],
    [0.14, 0.03, 0.71, 0.12],
    [0.04, 0.1, 0.22, 0.64],
  ],
  [
    [0.6, 0.26, 0.12, 0.02],
    [0.08, 0.76, 0.08, 0.08],
    [0.06, 0.02, 0.82, 0.1],
    [0.02, 0.04, 0.36, 0.58],
  ],
];
const GRADES = [3, 6, 9];
const SHARES = { deviant: 0.03, missingScore: 0.03, missedWave: 0.08 };

function scoresOf(profile: number, random: Random): number[] {
  const { means, sd } = PROFILES[profile];
  const factor = random.normal();
  return means.map(
    (mean, j) => mean + sd * (LOADINGS[j] * factor + Math.sqrt(1 - LOADINGS[j] ** 2) * random.normal()),
  );
}

function cells(scores: number[], random: Random): string[] {
  return scores.map((score) => (random.uniform() < SHARES.missingScore ? '' : score.toFixed(1)));
}

const csvOf = (rows: (string | number)[][]): string => `${rows.map((row) => row.join(',')).join('\n')}\n`;

/** A simulated cross-section, with the profile that each pupil was drawn from. */
export function pupilProfilesCsv(units = 600, seed = 2008): string {
  const random = Random.from(seed);
  const rows = Array.from({ length: units }, (_, unit) => {
    if (random.uniform() < SHARES.deviant)
      return [
        unit + 1,
        'no pattern',
        ...cells(
          SCALES.map(() => 20 + 60 * random.uniform()),
          random,
        ),
      ];
    const profile = random.categorical(PROFILES.map(({ size }) => size));
    return [unit + 1, PROFILES[profile].name, ...cells(scoresOf(profile, random), random)];
  });
  return csvOf([['id', 'drawn_from', ...SCALES], ...rows]);
}

/** Simulated waves in long layout. A missed wave has no row. */
export function schoolYearsCsv(units = 800, seed = 2008): string {
  const random = Random.from(seed);
  const rows: (string | number)[][] = [
    ['id', 'grade', 'parents_education', 'drawn_from', ...SCALES.slice(0, -1)],
  ];
  for (let id = 1; id <= units; id++) {
    const education = 9 + random.integer(5) + random.integer(5);
    let profile = random.categorical(
      PROFILES.map(({ size, pull }) => size * Math.exp(pull * (education - 13))),
    );
    GRADES.forEach((grade, wave) => {
      if (wave > 0) profile = random.categorical(MOVES[wave - 1][profile]);
      if (wave > 0 && random.uniform() < SHARES.missedWave) return;
      rows.push([
        id,
        grade,
        education,
        PROFILES[profile].name,
        ...cells(scoresOf(profile, random).slice(0, -1), random),
      ]);
    });
  }
  return csvOf(rows);
}
