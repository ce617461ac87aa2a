import type { Method } from '../framework/method';
import { internalIvOptions, type InternalIvOptions } from './options';
import { publish } from './publish';
import { reading } from './reading';
import { restrictions } from './restrictions/index';
import type { InternalIvExtra } from './result';
import { sensitivity } from './sensitivity/index';
import { structure } from './structure/index';

const INVERTED_TEST = 'Mikusheva, Sølvsten and Jing (2025)';

const studies = { restrictions, structure, sensitivity };

export const internalIv: Method<InternalIvOptions, InternalIvExtra, typeof studies> = {
  name: 'internal-iv',
  words: {
    label: 'Internal instruments',
    help: 'For when shocks move later treatment, or treatment spills over.',
    keys: {
      treatment: 'the choice of treatment',
      centred: 'the centring',
      framework: 'the equation to rely on',
      exclusion: 'the restrictions',
      nullValues: 'the tested values',
    },
  },
  options: internalIvOptions,
  offers: () => [],
  lacks: {
    'cross-validation': 'Internal instruments make no predictions, so there is no CCV.',
    'marginal-effects':
      'A model with internal instruments cannot be repeated over subgroups. Set its sample instead.',
  },
  ownErrors: {
    jackknife: {
      help: 'Allows for the dependence between clusters that removing the controls creates.',
      reference: INVERTED_TEST,
    },
    cr0: {
      help: 'Ignores that dependence, and can be too small where effects or controls cross the clusters.',
      reference: INVERTED_TEST,
    },
  },
  studies,
  leadingTerm: ({ coefficients }) => coefficients[0].source,
  memory: ({ rows, variance }) => variance + 10 * rows,
  reading,
  publish,
  load: () => import('./code'),
};
