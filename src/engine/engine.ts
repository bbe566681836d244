import { DataService } from './data-service';
import { RunService } from './run-service';
import type { Session } from './session';

/** All that the page can ask of its worker, as `engine.runs.start(…)`. */
export class Engine {
  readonly data: DataService;
  readonly runs: RunService;

  constructor(session: Session) {
    this.data = new DataService(session);
    this.runs = new RunService(session, true);
  }
}
