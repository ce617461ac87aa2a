import type { FamilyName } from './names';
import type { MethodCode } from '../framework/method';
import { suggestFamily } from './advice';
import { estimate } from './estimate';
import { fitModel } from './fit';
import type { LikelihoodOptions } from './options';
import { predict } from './predict';
import type { LikelihoodExtra } from './result';
import { script } from './script';
import { workingFit } from './working-fit';

export const codeFor = (family: FamilyName): MethodCode<LikelihoodOptions, LikelihoodExtra> => ({
  estimate: (...args) => estimate(family, ...args),
  predict: (...args) => predict(family, ...args),
  workingFit: (...args) => workingFit(family, ...args),
  // Every method's checks are put to every model, so only one of the three carries this.
  checks: family === 'poisson' ? [suggestFamily] : [],
  script: (shape) => script(family, shape),
  design: async (...args) => (await fitModel(family, ...args)).design,
});
