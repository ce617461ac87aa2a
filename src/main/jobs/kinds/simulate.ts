import { runSimulation, type SimulationInput } from '@compute/simulation/run';
import '../kernels';
import type { JobContext } from '../registry';

export const run = (input: SimulationInput, context: JobContext) =>
  runSimulation(input, context, context.threads);
