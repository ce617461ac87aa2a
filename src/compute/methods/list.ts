import { eventStudy } from './event-study/index';
import { staggered } from './event-study/staggered';
import { grouped } from './grouped/index';
import { internalIv } from './internal-iv/index';
import { logit, poisson, probit } from './likelihood/index';
import { ols } from './ols/index';
import { postDantzig, postLasso } from './post-selection/index';
import { twoStage } from './two-stage/index';
import { varianceComponents } from './variance-components/index';

/** Every method. The first is the default, and the window offers the estimators in this order. */
export const METHODS = [
  ols,
  staggered,
  twoStage,
  eventStudy,
  poisson,
  logit,
  probit,
  internalIv,
  grouped,
  postLasso,
  postDantzig,
  varianceComponents,
] as const;
