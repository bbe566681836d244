import type { Problem } from '../models/definition';
import type { Fit } from './fit';
import { runTask, type TaskInput, type TaskName, type TaskOutput } from './tasks';
import { Workbench } from './workbench';

/** Fits one posterior on whatever workers there are. `quick` leaves out the marginal likelihood and held-out score. */
export type Fitter = (problem: Problem, options?: { quick?: boolean }) => Promise<Fit>;

/** Where tasks run: in a pool of workers, or right here. */
export interface Runner {
  /** How many tasks run at once. */
  readonly size: number;
  run<Name extends TaskName>(problem: Problem, name: Name, input: TaskInput<Name>): Promise<TaskOutput<Name>>;
  /** Ends every task at once, with `Cancelled`. */
  cancel?(): void;
}

export class LocalRunner implements Runner {
  readonly size = 1;
  private readonly benches = new WeakMap<Problem, Workbench>();

  async run<Name extends TaskName>(
    problem: Problem,
    name: Name,
    input: TaskInput<Name>,
  ): Promise<TaskOutput<Name>> {
    if (!this.benches.has(problem)) this.benches.set(problem, new Workbench(problem));
    return runTask(this.benches.get(problem)!, name, input);
  }
}
