import type { Panel } from '../data/panel';
import { runTask, type TaskInput, type TaskName } from '../inference/tasks';
import { Workbench } from '../inference/workbench';
import type { Problem } from '../models/definition';

/** Two fits are under way at once, and a third may just have ended. */
const MOST_BENCHES = 3;

export interface Assignment {
  problemId: number;
  /** The panel is sent only when it is not the one that the worker holds. */
  problem: Omit<Problem, 'panel'> & { panel?: Panel };
  name: TaskName;
  input: TaskInput<TaskName>;
}

/** A pool worker's whole job. */
export class TaskHost {
  private panel?: Panel;
  private readonly benches = new Map<number, Workbench>();

  run({ problemId, problem, name, input }: Assignment): unknown {
    if (problem.panel) {
      this.panel = problem.panel;
      this.benches.clear();
    }
    const bench = this.benches.get(problemId) ?? new Workbench({ ...problem, panel: this.panel! });
    this.benches.delete(problemId);
    this.benches.set(problemId, bench);
    if (this.benches.size > MOST_BENCHES) this.benches.delete(this.benches.keys().next().value!);
    return runTask(bench, name, input);
  }
}
