import { parentPort } from 'node:worker_threads';
import { failure, type Reply } from '../jobs/protocol';
import { ProjectDatabase } from './database';
import type { StorageRequest } from './storage';

const database = new ProjectDatabase();

function answer({ method, args }: StorageRequest): Reply {
  try {
    return { output: (database[method] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return failure(error);
  }
}

parentPort?.on('message', (request: StorageRequest) => parentPort?.postMessage(answer(request)));
