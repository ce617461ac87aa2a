import { SIMULATION_JOB, type SimulationChoices, type SimulationOutcome } from '@shared/simulation-run';
import { projectSimulationJob, runSimulationJob, simulationJob } from '../analysis/simulation-job';
import type { JobPool } from '../jobs/pool';
import type { Activities } from './activities';
import type { Workspace } from './workspace';

/** Runs one simulation at a time. The open project keeps the outcomes; with none, they last until the app ends. */
export class Simulations {
  private readonly unsaved = new Map<string, SimulationOutcome>();

  constructor(
    private readonly pool: JobPool,
    private readonly activities: Activities,
    private readonly workspace: () => Workspace | undefined,
  ) {}

  async find(choices: SimulationChoices): Promise<SimulationOutcome | null> {
    return (await this.lookUp(choices)).outcome ?? null;
  }

  /** A complete outcome is not computed again. */
  run(choices: SimulationChoices): Promise<SimulationOutcome> {
    return this.activities.run(SIMULATION_JOB, 'Preparing the simulation', async (options) => {
      const { job, workspace, outcome: earlier } = await this.lookUp(choices);
      if (earlier && !earlier.partial) return earlier;
      const outcome = await runSimulationJob(job, this.pool, options);
      if (earlier && earlier.draws > outcome.draws) return earlier;
      if (workspace) await workspace.cache.keep(job, outcome);
      else this.unsaved.set(job.hash, outcome);
      return outcome;
    });
  }

  private async lookUp(choices: SimulationChoices) {
    const workspace = this.workspace();
    if (!workspace) {
      const job = simulationJob(choices);
      return { job, workspace, outcome: this.unsaved.get(job.hash) };
    }
    const data = await workspace.data.latest();
    const job = projectSimulationJob(choices, workspace.document.current, data);
    return { job, workspace, outcome: await workspace.cache.stored(job) };
  }
}
