import { writeReplication, type Replication } from '../../export/replication/package';
import '../kernels';
import type { JobContext } from '../registry';

export const run = ({ path, ...replication }: Replication & { path: string }, context: JobContext) =>
  writeReplication(replication, path, context);
