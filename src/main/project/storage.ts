import { Worker } from 'node:worker_threads';
import { UserError } from '@shared/errors';
import { type Reply, unwrap } from '../jobs/protocol';
import { builtFile } from '../locations';
import type { ProjectDatabase } from './database';

type Method = keyof ProjectDatabase;

export interface StorageRequest {
  method: Method;
  args: unknown[];
}

const stoppedError = () =>
  new UserError(
    'no-project',
    'The project file is no longer open. Open it again: every earlier edit is saved.',
  );

/** A `ProjectDatabase` on a thread of its own, since a large write would block the window's host. */
export class Storage {
  private readonly worker = new Worker(builtFile('main/storage-worker.js'));
  /** The worker answers in order. */
  private readonly waiting: PromiseWithResolvers<Reply>[] = [];
  private stopped = false;

  constructor() {
    const stop = () => {
      this.stopped = true;
      for (const caller of this.waiting.splice(0)) caller.reject(stoppedError());
    };
    this.worker.on('message', (reply: Reply) => this.waiting.shift()?.resolve(reply));
    this.worker.on('error', stop).on('exit', stop);
  }

  async call<Name extends Method>(
    method: Name,
    ...args: Parameters<ProjectDatabase[Name]>
  ): Promise<ReturnType<ProjectDatabase[Name]>> {
    if (this.stopped) throw stoppedError();
    const reply = Promise.withResolvers<Reply>();
    this.worker.postMessage({ method, args } satisfies StorageRequest);
    this.waiting.push(reply);
    return unwrap(await reply.promise) as ReturnType<ProjectDatabase[Name]>;
  }

  /** Ends the thread, once every earlier call is done. */
  async close(): Promise<void> {
    if (!this.stopped) await this.call('close');
    await this.worker.terminate();
  }
}
