import { rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { ImportChoices } from '@shared/import';
import { importSource } from '../analysis/import-contents';
import { hashOf } from '../jobs/hash';
import type { JobOptions, JobPool } from '../jobs/pool';
import type { Source } from '../project/contents';

/** The file in the preview. Its last reading is kept, so that accepting it does not read it again. */
export class PendingImport {
  private last?: { key: string; source: Source };
  private upload?: string;

  constructor(private readonly pool: JobPool) {}

  async read(path: string, choices: ImportChoices, options: JobOptions): Promise<Source> {
    const stats = await stat(path).catch(() => null);
    const key = hashOf([path, stats?.size, stats?.mtimeMs, choices]);
    if (this.last?.key === key) return this.last.source;
    this.last = undefined;
    const source = await importSource(path, this.pool, options, choices);
    if (!options.signal?.aborted) this.last = { key, source };
    return source;
  }

  /** Takes charge of an uploaded file, which is alone in a temporary folder. */
  async hold(path: string): Promise<void> {
    await this.discard();
    this.upload = path;
  }

  isUpload(path: string): boolean {
    return path === this.upload;
  }

  async discard(): Promise<void> {
    const { upload } = this;
    this.last = this.upload = undefined;
    if (upload) await rm(dirname(upload), { recursive: true, force: true });
  }
}
