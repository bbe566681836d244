import { RunService } from './run-service';
import type { Session } from './session';

/** All that the page can ask of its worker, as `engine.runs.start(…)`. */
export class Engine {
  readonly runs: RunService;

  constructor(session: Session) {
    this.runs = new RunService(session, true);
  }
}
