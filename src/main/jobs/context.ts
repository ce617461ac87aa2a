import type { MapOptions, Task } from '@compute/numerics/runtime';
import type { Progress } from '@shared/progress';
import { jobBudget } from './memory-budget';
import { cancelledError, type JobRequest } from './protocol';
import type { JobContext } from './registry';
import type { Team } from './team';

/** Below this many operations, messages to other threads cost more than they save. */
const SMALL_WORK = 2e6;
const LONG_WORK = 1e9;
const REPORT_EVERY_MS = 80;

/** The `Runtime` of one job. */
export function createContext(
  { kind, threads, cancelled, progress: port }: JobRequest,
  team: Team,
): JobContext & { checkCancelled(): void } {
  let lastReport = -Infinity;
  let shown: Progress | undefined;

  function checkCancelled(): void {
    if (Atomics.load(cancelled, 0)) throw cancelledError();
  }

  function show(progress: Progress): void {
    lastReport = performance.now();
    shown = progress;
    port.postMessage(progress);
  }

  function post(progress: Progress): void {
    // A simulation paces its own reports, and the last one is what a cancelled run keeps.
    if (progress.simulation) return show(progress);
    // A full bar would say that the job is over, when only the part that can be counted is.
    const next = progress.fraction === 1 ? { ...progress, fraction: null } : progress;
    // Work of unknown length may never report again, so its start must not be dropped.
    const begins = next.fraction === null && (shown?.fraction !== null || shown.stage !== next.stage);
    if (begins || performance.now() - lastReport >= REPORT_EVERY_MS) show(next);
  }

  function report(progress: Progress): void {
    checkCancelled();
    post(progress);
  }

  async function map<Input, Output>(
    task: Task<Input, Output>,
    input: Input,
    count: number,
    { stage, work }: MapOptions,
  ): Promise<Output[]> {
    const before = shown;
    const advance = (done: number): void => {
      // One task cannot tell how far it is.
      if (count > 1 && done < count) post({ stage, fraction: done / count });
    };
    // A long stage is announced at once, or the window would name an earlier one all the while.
    if (work >= LONG_WORK) show({ stage, fraction: count > 1 ? 0 : null });
    let outputs: Output[] = [];
    if (threads === 1 || count < 2 || work < SMALL_WORK) {
      for (let index = 0; index < count; index++) {
        checkCancelled();
        advance(index);
        outputs.push(await task.run(input, index));
      }
    } else {
      const batch = { kind, task: task.name, input, count, cancelled };
      outputs = (await team.run(batch, threads - 1, advance)) as Output[];
      checkCancelled();
    }
    // What the caller does with the outputs may take longer than the tasks did.
    if (shown !== before) post({ stage, fraction: null });
    return outputs;
  }

  const memory = jobBudget(threads);
  const warmUp = () => team.warmUp(kind, threads - 1);
  // A thread that fails now is reported by the first job that needs it.
  const warmUpSoon = (next = kind) => void team.warmUp(next, threads - 1).catch(() => undefined);
  return { map, report, memory, threads, checkCancelled, warmUp, warmUpSoon };
}
