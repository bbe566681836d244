import { wrap, type Endpoint, type Remote } from 'comlink';
import { Cancelled } from '../analysis/errors';
import type { Panel } from '../data/panel';
import type { Runner } from '../inference/runner';
import type { TaskInput, TaskName, TaskOutput } from '../inference/tasks';
import type { Problem } from '../models/definition';
import type { TaskHost } from './task-host';

/** Starts a worker that exposes a `TaskHost`. `onFailure` is for a worker that dies or never loads. */
export type Spawn = (onFailure: (error: Error) => void) => { endpoint: Endpoint; terminate(): void };

interface Task {
  problem: Problem;
  problemId: number;
  name: TaskName;
  input: TaskInput<TaskName>;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface PoolWorker {
  host: Remote<TaskHost>;
  terminate(): void;
  /** Weak, so that an idle worker keeps no closed run alive here. */
  panel?: WeakRef<Panel>;
  task?: Task;
}

/** Hands tasks to workers, the earliest problem's first, so that fits end one after another. */
export class Pool implements Runner {
  private readonly workers = new Set<PoolWorker>();
  private readonly queue: Task[] = [];
  private readonly problemIds = new WeakMap<Problem, number>();
  private lastProblemId = 0;

  constructor(
    readonly size: number,
    private readonly spawn: Spawn,
  ) {}

  run<Name extends TaskName>(
    problem: Problem,
    name: Name,
    input: TaskInput<Name>,
  ): Promise<TaskOutput<Name>> {
    if (!this.problemIds.has(problem)) this.problemIds.set(problem, ++this.lastProblemId);
    return new Promise<unknown>((resolve, reject) => {
      this.queue.push({ problem, problemId: this.problemIds.get(problem)!, name, input, resolve, reject });
      this.queue.sort((a, b) => a.problemId - b.problemId);
      this.dispatch();
    }) as Promise<TaskOutput<Name>>;
  }

  /** Starts workers before they are needed. */
  warmUp(count = this.size): void {
    while (this.workers.size < Math.min(count, this.size)) this.startWorker();
  }

  /** A busy worker cannot be interrupted, so it is ended, and replaced when next needed. */
  cancel(): void {
    for (const task of this.queue.splice(0)) task.reject(new Cancelled());
    for (const worker of this.workers) if (worker.task) this.endWorker(worker, new Cancelled());
  }

  close(): void {
    this.cancel();
    for (const worker of this.workers) this.endWorker(worker, new Cancelled());
  }

  private startWorker(): PoolWorker {
    const { endpoint, terminate } = this.spawn((error) => {
      this.endWorker(worker, new Error(`A worker stopped: ${error.message}`, { cause: error }));
      this.dispatch();
    });
    const worker: PoolWorker = { host: wrap<TaskHost>(endpoint), terminate };
    this.workers.add(worker);
    return worker;
  }

  private endWorker(worker: PoolWorker, reason: Error): void {
    if (!this.workers.delete(worker)) return;
    worker.terminate();
    worker.task?.reject(reason);
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const idle = [...this.workers].find(({ task }) => !task);
      if (!idle && this.workers.size >= this.size) return;
      this.assign(idle ?? this.startWorker(), this.queue.shift()!);
    }
  }

  private assign(worker: PoolWorker, task: Task): void {
    const { problemId, name, input } = task;
    const { panel, ...rest } = task.problem;
    const problem = worker.panel?.deref() === panel ? rest : task.problem;
    worker.panel = new WeakRef(panel);
    worker.task = task;
    void worker.host
      .run({ problemId, problem, name, input })
      .then(task.resolve, task.reject)
      .then(() => {
        worker.task = undefined;
        this.dispatch();
      });
  }
}
