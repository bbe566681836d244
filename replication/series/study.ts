import { range } from 'd3-array';
import { resumably } from '../progress';
import { measurePanel } from './measure';
import { seriesPage } from './page';
import { SCENARIOS, simulatePanel } from './panels';

const PANELS = 100;

export async function replicateSeries(): Promise<string> {
  const jobs = SCENARIOS.flatMap((scenario) => range(1, PANELS + 1).map((panel) => ({ panel, scenario })));
  const results = await resumably('time-series', jobs, ({ panel, scenario }) =>
    measurePanel(simulatePanel(scenario, panel), panel),
  );
  return seriesPage(SCENARIOS.map((scenario) => results.filter((_, job) => jobs[job].scenario === scenario)));
}
