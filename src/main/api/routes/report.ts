import type { Report } from '@shared/report';
import { buildReport, modelsOfReport } from '../../analysis/report-job';
import type { Workspace } from '../../session/workspace';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

/** Starts again if the project changes meanwhile, so that no figure is stale. */
async function currentReport(workspace: Workspace): Promise<Report> {
  for (;;) {
    const document = workspace.document.current;
    const data = await workspace.data.latest();
    const settled = await workspace.models.settled(() => modelsOfReport(workspace.document.current));
    const isCurrent = () => workspace.document.current === document && workspace.data.prepared === data;
    if (!isCurrent()) continue;
    const report = await buildReport(document, {
      ...settled,
      data,
      obtain: (job) => workspace.cache.obtain(job),
    });
    if (isCurrent()) return report;
  }
}

export const reportRoutes: Handlers<'report'> = {
  'report/preview': (_, { workspace }) => currentReport(workspace),
  'report/export': async ({ format, path: chosen }, { workspace }) => {
    const path = savePath(chosen, format);
    const { exportReport } = await import('../../export/report/index');
    await exportReport(await currentReport(workspace), format, path);
    return { path };
  },
};
