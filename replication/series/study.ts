import { range } from 'd3-array';
import { resumably } from '../progress';
import { measurePanel } from './measure';
import { seriesPage } from './page';
import { EVENLY_SPACED, SCENARIOS, simulatePanel } from './panels';

const PANELS = 100;

export async function replicateSeries(): Promise<string> {
  const scenarios = [...SCENARIOS, EVENLY_SPACED];
  const jobs = range(1, PANELS + 1).flatMap((panel) => scenarios.map((scenario) => ({ panel, scenario })));
  const results = await resumably('time-series', jobs, ({ panel, scenario }) =>
    measurePanel(simulatePanel(scenario, panel), panel),
  );
  return seriesPage(scenarios.map((scenario) => results.filter((_, job) => jobs[job].scenario === scenario)));
}
