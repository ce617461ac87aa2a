import type { DroppedRows, ModelResult } from '@shared/result';
import { refitsClusters } from '@shared/se-kinds';
import { countInWords, listInWords } from '@shared/wording';
import type { Publishing } from '../framework/publishing/hooks';
import { termList } from '../framework/publishing/words';
import type { LikelihoodOptions } from './options';
import type { LikelihoodExtra } from './result';

type Own = ModelResult & LikelihoodExtra;

const FITTING = {
  poisson: 'Poisson pseudo-maximum likelihood',
  logit: 'logit maximum likelihood',
  probit: 'probit maximum likelihood',
};

const CLASSICAL = 'the inverse of the information matrix';

function dropped({ sample, likelihood: { family, separatedTerms: terms, entangledTerms } }: Own): string {
  const rowsOf = (reason: DroppedRows['reason']) =>
    sample.dropped.find((each) => each.reason === reason)?.rows ?? 0;
  const [constant, separated] = [rowsOf('constant-level'), rowsOf('separated')];
  const fault = family === 'poisson' ? 'is always 0' : 'never varies';
  const kinds = [
    constant > 0 &&
      `${countInWords(constant, 'observation')} in levels of a fixed effect where the outcome ${fault}`,
    separated > 0 &&
      `${countInWords(separated, 'separated observation')}, which the model predicts perfectly`,
  ].filter((kind) => kind !== false);
  if (kinds.length === 0) return '';
  const lost =
    terms.length > 0
      ? `, so ${termList(terms)} ${terms.length === 1 ? 'has' : 'have'} no finite estimate`
      : '';
  const included = entangledTerms
    ? `, and what is shown for ${termList(entangledTerms)} includes that effect`
    : '';
  return `the fit leaves out ${listInWords(kinds)}${lost}${included}`;
}

export const publish: Publishing<LikelihoodOptions, LikelihoodExtra> = {
  name: ({ likelihood }) => FITTING[likelihood.family],
  errors: ({ se }, usual) =>
    se === 'iid' ? `classical, from ${CLASSICAL}` : usual.replace(/^(two-way )?jackknife/, 'linearised $&'),
  distribution: ({ se }, usual) => (se === 'iid' ? 'the normal distribution' : usual),
  listsIntercept: true,
  choices: {
    terms: ({ likelihood: { offset } }) => (offset ? `the offset is ${offset}` : ''),
    dropped,
  },
  respell: ({ likelihood }, names) => ({
    likelihood: {
      ...likelihood,
      separatedTerms: likelihood.separatedTerms.map((term) => names.term(term)),
      entangledTerms: likelihood.entangledTerms?.map((term) => names.term(term)),
    },
  }),
  report: {
    errors({ se }, usual) {
      if (se === 'iid') return [`classical standard errors, from ${CLASSICAL}`];
      return refitsClusters(se) ? ['a linearised form, with one step for each refit, of ', ...usual] : usual;
    },
  },
};
