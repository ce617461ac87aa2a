import type { OutcomeStore } from '../jobs/cache';
import type { Storage } from '../project/storage';
import type { SavedDocument } from './document';

/** How many outcomes that nothing uses are kept in memory, for a project whose file takes none. */
const SPARE = 20;

/** The open project's outcomes: in its file, or in memory for as long as that cannot be written. */
export class ProjectOutcomes implements OutcomeStore {
  readonly unstored = new Map<string, unknown>();

  constructor(
    private readonly storage: Storage,
    private readonly document: SavedDocument,
    private readonly inUse: () => string[],
  ) {}

  /** An outcome that cannot be read is computed again. */
  async read(hash: string): Promise<unknown> {
    return this.unstored.get(hash) ?? (await this.storage.call('readOutcome', hash).catch(() => undefined));
  }

  async write(hash: string, outcome: unknown): Promise<void> {
    const inUse = this.inUse();
    this.unstored.set(hash, outcome);
    const spare = [...this.unstored.keys()].filter((key) => !inUse.includes(key));
    for (const key of spare.slice(0, -SPARE)) this.unstored.delete(key);
    if (this.document.fault) return;
    try {
      await this.storage.call('writeOutcome', hash, outcome, inUse);
      this.unstored.delete(hash);
    } catch (error) {
      this.document.report(error);
    }
  }
}
