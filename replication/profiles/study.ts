// Reruns the simulated examples of Franzén (2008).
import { paper1, paper2 } from './cross-sections';
import { SAMPLER } from './trial';
import { paper3, paper4 } from './waves';
import { resumably } from '../progress';

const INTRODUCTION = `# Replication: profiles

The simulated examples of Franzén (2008), _Bayesian Cluster Analysis_, rerun by \`npm run replicate -- profiles\`, which writes this page.

The thesis's own data sets are not public. We simulate new ones from the values that it gives, and fit them with its priors, ${SAMPLER.chains} chains and ${SAMPLER.draws} draws a chain. Each published figure comes from a single data set, so it differs from ours by chance, by about one posterior standard deviation. Clusters are numbered as in the thesis. Its studies of real school children cannot be rerun, since that data is not public either.`;

const CLOSING = `**Differences in paper IV.** Our designs are not the thesis's, so only the pattern can be compared; our overlapping groups are the harder ones at the later waves. The main finding holds: imputing in the sampler stays usable with 40% missing, while mean imputation does harm at 5% and destroys the clusters from 25% on. Deletion costs less here than in the thesis: it raises the error up to about three times, as halving the sample would suggest, where the thesis reports up to 19 times, and unlike there it does no worse than mean imputation at most waves. The thesis's posterior variances for those fits are as inflated as its errors, which may mean that labels switched in them; ours are relabelled. Each row is one data set, and with overlapping groups or mean imputation R-hat shows that these short chains are rough. We rerun four of its nine rates of missing values.`;

const PARTS = [
  { title: 'Paper I: a wide cluster among narrow ones', run: paper1 },
  { title: 'Paper II: uniform deviants', run: paper2 },
  { title: 'Paper III: moves between waves', run: paper3 },
  { title: 'Paper IV: missing values, separated groups', run: () => paper4('Separated') },
  { title: 'Paper IV: missing values, overlapping groups', run: () => paper4('Overlapping') },
];

export async function replicateProfiles(): Promise<string> {
  const sections = await resumably(
    'profiles',
    PARTS,
    async ({ title, run }) => `## ${title}\n\n${await run()}`,
  );
  return [INTRODUCTION, ...sections, CLOSING].join('\n\n');
}
