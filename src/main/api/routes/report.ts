import type { Report } from '@shared/report';
import { buildReport, modelsOfReport } from '../../project/report-job';
import type { Workspace } from '../../session/workspace';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

async function currentReport({ document, models, data, cache }: Workspace): Promise<Report> {
  const settled = await models.settled(() => modelsOfReport(document.current));
  return buildReport(document.current, {
    ...settled,
    data: data.prepared,
    obtain: (job) => cache.obtain(job),
  });
}

export const reportRoutes: Handlers<'report'> = {
  'report/preview': (_, { workspace }) => currentReport(workspace),
  'report/export': async ({ format, path: chosen }, { workspace }) => {
    const path = savePath(chosen, format);
    const { exportReport } = await import('@main/export/report/index');
    await exportReport(await currentReport(workspace), format, path);
    return { path };
  },
};
