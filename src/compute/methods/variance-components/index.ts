import type { Method } from '../framework/method';
import { componentOptions, type ComponentOptions } from './options';
import { sharesPlot } from './plot';
import { publish } from './publish';
import type { ComponentsExtra } from './result';

export const varianceComponents: Method<ComponentOptions, ComponentsExtra> = {
  name: 'variance-components',
  words: {
    label: 'Variance components',
    help: 'How much of the outcome two fixed effects explain, such as workers and firms, without the bias from their noise.',
    keys: {
      leaveOut: 'the choice of what to leave out',
      leverages: 'the choice of leverages',
      regressOn: 'the regression of the effects',
      seed: 'the seed',
    },
  },
  options: componentOptions,
  offers: () => ['predictions'],
  refuses: ['cluster', 'weights'],
  ownErrors: {
    'leave-out': {
      help: 'Measures the noise in each match from a fit that leaves it out.',
      reference: 'Kline, Saggio and Sølvsten (2020)',
    },
  },
  defaultSe: () => 'leave-out',
  leadingTerm: () => null,
  // The matches and their sums, at most one for each row. The projections ask for their memory once they are counted.
  memory: ({ rows }) => 8 * rows,
  reading: { figures: { components: { name: 'Variance components', draw: (result) => sharesPlot(result) } } },
  publish,
  load: () => import('./code'),
};
