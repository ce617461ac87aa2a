import { convertFigure } from '../../export/figure';
import { replaceFile } from '../../export/replace-file';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

export const figureRoutes: Handlers<'figures'> = {
  'figures/export': async ({ svg, format, path: chosen }) => {
    const path = savePath(chosen, format);
    await replaceFile(path, await convertFigure(svg, format));
    return { path };
  },
};
