import { range } from 'd3-array';
import { resumably } from '../progress';
import { measurePanel } from './measure';
import { seriesPage } from './page';
import { SCENARIOS, simulatePanel, VARIANTS } from './panels';

const PANELS = 100;

export async function replicateSeries(): Promise<string> {
  const scenarios = [...SCENARIOS, ...VARIANTS];
  const jobs = scenarios.flatMap((scenario) => range(1, PANELS + 1).map((panel) => ({ panel, scenario })));
  const results = await resumably('time-series', jobs, ({ panel, scenario }) =>
    measurePanel(simulatePanel(scenario, panel), panel),
  );
  return seriesPage(scenarios.map((scenario) => results.filter((_, job) => jobs[job].scenario === scenario)));
}
