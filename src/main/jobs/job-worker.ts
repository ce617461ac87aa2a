import { workerData } from 'node:worker_threads';
import { builtFile } from '../locations';
import { createContext } from './context';
import type { PoolOptions } from './pool';
import { failure, type JobRequest, type Reply } from './protocol';
import { type JobContext, jobKinds } from './registry';
import { Team } from './team';

const team = new Team(builtFile('main/team-worker.js'));

// Code that fails to load is reported by the first job that needs it.
for (const kind of (workerData as Pick<PoolOptions, 'preload'> | null)?.preload ?? [])
  jobKinds[kind]().catch(() => undefined);

/** The pool's entry point. */
export default async function runJob(request: JobRequest): Promise<Reply> {
  try {
    const kind = (await jobKinds[request.kind]()) as { run(input: unknown, context: JobContext): unknown };
    // A job may have been cancelled while it waited in the queue.
    const context = createContext(request, team);
    context.checkCancelled();
    return { output: await kind.run(request.input, context) };
  } catch (error) {
    return failure(error);
  } finally {
    request.progress.close();
  }
}
