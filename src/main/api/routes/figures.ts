import { replaceFile } from '@main/export/replace-file';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

export const figureRoutes: Handlers<'figures'> = {
  'figures/export': async ({ svg, path: chosen }) => {
    const path = savePath(chosen, 'svg');
    await replaceFile(path, svg);
    return { path };
  },
};
