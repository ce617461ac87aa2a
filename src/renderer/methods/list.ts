import { eventStudyView } from './event-study/index';
import { staggeredView } from './event-study/staggered';
import type { MethodView } from './framework/view';
import { groupedView } from './grouped/index';
import { internalIvView } from './internal-iv/index';
import { likelihoodViews } from './likelihood/index';
import { postDantzigView, postLassoView } from './post-selection/index';
import { twoStageView } from './two-stage/index';
import { varianceComponentsView } from './variance-components/index';

/** The methods that have controls or tabs of their own. Any other gets the ordinary builder and results. */
export const VIEWS: MethodView[] = [
  twoStageView,
  staggeredView,
  eventStudyView,
  ...likelihoodViews,
  internalIvView,
  groupedView,
  postLassoView,
  postDantzigView,
  varianceComponentsView,
];
