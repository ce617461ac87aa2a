import { parentPort } from 'node:worker_threads';
import { type TeamReply, type TeamRequest, workOn } from './batch';
import { jobKinds } from './registry';

async function answer(request: TeamRequest): Promise<void> {
  // Loading the job's module registers its tasks on this thread.
  await jobKinds['batch' in request ? request.batch.kind : request.kind]();
  const share = 'batch' in request ? await workOn(request.batch) : [];
  parentPort?.postMessage({ id: request.id, share } satisfies TeamReply);
}

// A rejection ends the thread, which fails the job that waits for it.
parentPort?.on('message', (request: TeamRequest) => void answer(request));
