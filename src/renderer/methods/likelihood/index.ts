import { logit, poisson, probit } from '@compute/methods/likelihood/index';
import type { MethodView } from '../framework/view';
import OffsetSection from './OffsetSection.vue';

export const likelihoodViews = [poisson, logit, probit].map((method): MethodView => ({
  method,
  help: 'poisson-logit-probit.md',
  builder: { sections: [OffsetSection] },
  estimates: { testNote: 'With classical standard errors, p and the interval use the normal distribution.' },
}));
