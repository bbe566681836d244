import { DataService } from './data-service';
import { ExportService } from './export-service';
import { ProjectService } from './project-service';
import { RunService } from './run-service';
import type { Session } from './session';

/** All that the page can ask of its worker, as `engine.runs.start(…)`. */
export class Engine {
  readonly data: DataService;
  readonly runs: RunService;
  readonly exports: ExportService;
  readonly projects: ProjectService;

  constructor(session: Session) {
    this.data = new DataService(session);
    this.runs = new RunService(session, true);
    this.exports = new ExportService(session);
    this.projects = new ProjectService(session);
  }
}
