import { exportTable } from '@main/export/index';
import { completeTable } from '../../project/table-job';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

export const tableRoutes: Handlers<'tables'> = {
  'tables/preview': ({ id }, { workspace }) => workspace.buildTable(id),
  'tables/export': async ({ id, format, path: chosen }, { workspace }) => {
    const table = completeTable(await workspace.buildTable(id));
    const path = savePath(chosen, format);
    await exportTable(table, format, path);
    return { path };
  },
};
