import type { BuiltTable } from '../analysis/table-job';
import type { Preview } from './preview';

/** A project that is on show before it is loaded. Calls about it wait, so nothing uses or changes an unchecked file. */
export class Opening {
  private readonly loaded = Promise.withResolvers<void>();
  readonly succeed = this.loaded.resolve;
  /** Refuses the waiting calls, which must not reach the project that was open before. */
  readonly fail = this.loaded.reject;

  constructor(
    readonly preview: Preview,
    /** Holds each waiting edit or export until it is done. */
    private readonly work: Set<Promise<unknown>>,
  ) {
    this.loaded.promise.catch(() => undefined);
  }

  /** None once an edit may be waiting, which would outdate it. */
  table(id: string): BuiltTable | undefined {
    return this.work.size === 0 ? this.preview.tables.get(id) : undefined;
  }

  /** Answers once the project is loaded and the earlier work is done, so an export has the edits made before it. */
  hold<Answer>(call: () => Answer | Promise<Answer>, { isWork = false } = {}): Promise<Answer> {
    const earlier = Promise.allSettled(this.work);
    const answer = Promise.all([this.loaded.promise, earlier]).then(call);
    if (!isWork) return answer;
    this.work.add(answer);
    return answer.finally(() => this.work.delete(answer));
  }
}
