import { toProblem } from '@shared/errors';
import { builtFile } from '../locations';
import { createContext } from './context';
import type { JobRequest, Reply } from './protocol';
import { type JobContext, jobKinds } from './registry';
import { Team } from './team';

const team = new Team(builtFile('main/team-worker.js'));

/** The pool's entry point. */
export default async function runJob(request: JobRequest): Promise<Reply> {
  try {
    const kind = (await jobKinds[request.kind]()) as { run(input: unknown, context: JobContext): unknown };
    // A job may have been cancelled while it waited in the queue.
    const context = createContext(request, team);
    context.checkCancelled();
    return { output: await kind.run(request.input, context) };
  } catch (error) {
    return { problem: toProblem(error) };
  } finally {
    request.progress.close();
  }
}
