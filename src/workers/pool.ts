import { wrap, type Endpoint, type Remote } from 'comlink';
import { Cancelled } from '../analysis/errors';
import type { Panel } from '../data/panel';
import type { Runner } from '../inference/runner';
import type { TaskInput, TaskName, TaskOutput } from '../inference/tasks';
import type { Problem } from '../models/mixture';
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

interface Hand {
  host: Remote<TaskHost>;
  terminate(): void;
  /** Weak, so that an idle worker keeps no closed run alive here. */
  panel?: WeakRef<Panel>;
  task?: Task;
}

/** Hands tasks to workers, the earliest problem's first, so that fits end one after another. */
export class Pool implements Runner {
  private readonly hands = new Set<Hand>();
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
    while (this.hands.size < Math.min(count, this.size)) this.hire();
  }

  /** A busy worker cannot be interrupted, so it is ended, and replaced when next needed. */
  cancel(): void {
    for (const task of this.queue.splice(0)) task.reject(new Cancelled());
    for (const hand of this.hands) if (hand.task) this.dismiss(hand, new Cancelled());
  }

  close(): void {
    this.cancel();
    for (const hand of this.hands) this.dismiss(hand, new Cancelled());
  }

  private hire(): Hand {
    const { endpoint, terminate } = this.spawn((error) => {
      this.dismiss(hand, new Error(`A worker stopped: ${error.message}`, { cause: error }));
      this.dispatch();
    });
    const hand: Hand = { host: wrap<TaskHost>(endpoint), terminate };
    this.hands.add(hand);
    return hand;
  }

  private dismiss(hand: Hand, reason: Error): void {
    if (!this.hands.delete(hand)) return;
    hand.terminate();
    hand.task?.reject(reason);
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const idle = [...this.hands].find(({ task }) => !task);
      if (!idle && this.hands.size >= this.size) return;
      this.assign(idle ?? this.hire(), this.queue.shift()!);
    }
  }

  private assign(hand: Hand, task: Task): void {
    const { problemId, name, input } = task;
    const { panel, ...rest } = task.problem;
    const problem = hand.panel?.deref() === panel ? rest : task.problem;
    hand.panel = new WeakRef(panel);
    hand.task = task;
    void hand.host
      .run({ problemId, problem, name, input })
      .then(task.resolve, task.reject)
      .then(() => {
        hand.task = undefined;
        this.dispatch();
      });
  }
}
