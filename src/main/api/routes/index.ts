import type { Handlers } from '../handlers';
import { appRoutes } from './app';
import { dataRoutes } from './data';
import { exploreRoutes } from './explore';
import { figureRoutes } from './figures';
import { fileRoutes } from './files';
import { importRoutes } from './import';
import { modelRoutes } from './models';
import { projectRoutes } from './project';
import { reportRoutes } from './report';
import { simulationRoutes } from './simulations';
import { studyRoutes } from './studies';
import { tableRoutes } from './tables';

export const routes: Handlers = {
  ...appRoutes,
  ...fileRoutes,
  ...importRoutes,
  ...projectRoutes,
  ...dataRoutes,
  ...exploreRoutes,
  ...modelRoutes,
  ...studyRoutes,
  ...simulationRoutes,
  ...tableRoutes,
  ...figureRoutes,
  ...reportRoutes,
};
