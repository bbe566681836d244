import { DataService } from './data-service';
import { ExampleService } from './example-service';
import { ExportService } from './export-service';
import { ProjectService } from './project-service';
import { MemberService } from './member-service';
import { ModelService } from './model-service';
import { RunService } from './run-service';
import type { Session } from './session';
import { ViewService } from './view-service';

/** All that the page can ask of its worker, as `engine.runs.start(…)`. */
export class Engine {
  readonly examples = new ExampleService();
  readonly data: DataService;
  readonly models: ModelService;
  readonly runs: RunService;
  readonly exports: ExportService;
  readonly projects: ProjectService;
  readonly views: ViewService;
  readonly members: MemberService;

  constructor(session: Session) {
    this.data = new DataService(session);
    this.models = new ModelService(session);
    this.runs = new RunService(session, true);
    this.exports = new ExportService(session);
    this.projects = new ProjectService(session);
    this.views = new ViewService(session);
    this.members = new MemberService(session);
  }
}
