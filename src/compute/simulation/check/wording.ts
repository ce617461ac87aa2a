import { SE_METHODS } from '@shared/methods';
import { formatFixed, trueMinus } from '@shared/numbers';
import { countInWords, listInWords } from '@shared/wording';
import type { ErrorProcess } from './errors';
import type { Finding, MethodFigures } from './figures';
import type { CheckSetup } from './run';

type Method = MethodFigures['method'];

/** Below this, a rate of 5% has a Monte Carlo error of more than a point. */
const ENOUGH_DRAWS = 500;

export const nameOf = (method: Method): string =>
  method === 'bootstrap' ? 'Wild bootstrap' : SE_METHODS[method].name;

export const shortNameOf = (method: Method): string =>
  method === 'bootstrap'
    ? 'Bootstrap'
    : /^(cr|hc|iid)/.test(method)
      ? method.toUpperCase()
      : nameOf(method).replace(' (KSS)', '');

const inSentence = (method: Method): string =>
  ({ bootstrap: 'the wild bootstrap', jackknife: 'the jackknife', 'leave-out': 'leave-out' })[
    method as string
  ] ?? shortNameOf(method);

export const termOf = ({ model }: CheckSetup): string => model.fit.kept[model.index].term;

const CLAUSES: Record<Finding, [one: string, several: string]> = {
  holds: ['holds its size', 'hold their size'],
  conservative: ['is conservative', 'are conservative'],
  'over-rejects': ['rejects too often', 'reject too often'],
  unavailable: ['too often gives no test', 'too often give no test'],
};

export function verdictOf(setup: CheckSetup, methods: MethodFigures[], draws: number): string {
  const clauses = Object.entries(CLAUSES).flatMap(([finding, [one, several]]) => {
    const names = methods.filter((each) => each.finding === finding).map(({ method }) => inSentence(method));
    if (names.length === 0) return finding === 'holds' ? ['no method rejects close to 5% of the time'] : [];
    return `${listInWords(names)} ${names.length === 1 ? one : several}`;
  });
  const sentences = [`For ${termOf(setup)}, ${clauses.join('; ')}.`];
  const own = methods.find(({ method }) => method === setup.own);
  if (own && own.rejection !== null) {
    const effect = own.minimumDetectableEffect;
    const sound = own.finding === 'holds' || own.finding === 'conservative';
    const power =
      sound && effect !== null
        ? `, and detects an effect of ${Number(effect.toPrecision(3))} with 80% power`
        : '';
    sentences.push(
      `This model uses ${inSentence(own.method)}, which rejects a true null ${formatFixed(100 * own.rejection, 1)}% of the time${power}.`,
    );
  }
  if (draws < ENOUGH_DRAWS) sentences.push(`With only ${countInWords(draws, 'draw')}, this is provisional.`);
  return sentences.join(' ');
}

function errorsInWords(setup: CheckSetup, { shares, absorbed, serial, along }: ErrorProcess): string[] {
  const { values, model } = setup;
  const { clusters, weights } = model.fit.sample;
  const names = clusters.map(({ column }) => column.name);
  const print = (value: number) => trueMinus(formatFixed(value, 2));
  const series =
    along === 'periods' ? 'a unit’s successive periods' : 'successive rows, in the order of the data';
  const correlations = [
    ...names.flatMap((name, c) => (absorbed[c] ? [] : `a correlation of ${print(shares[c])} within ${name}`)),
    ...(serial === 0 ? [] : [`a serial correlation of ${print(serial)} between ${series}`]),
  ];
  const source = values.correlation === 'manual' ? 'set by hand' : 'estimated from the residuals';
  const variance = {
    none: `Their variance is equal${weights ? ', whatever the weights' : ''}.`,
    clusters: `Their variance follows the residuals of each ${names[0]}.`,
    term: `Their variance rises with ${termOf(setup)}.`,
  }[values.heteroskedasticity];
  const gone = names.filter((_, c) => absorbed[c]);
  return [
    `Outcomes are simulated: the fitted values with no effect of ${termOf(setup)}, plus normal errors`,
    correlations.length > 0 ? `with ${listInWords(correlations)} (${source}).` : 'that are independent.',
    variance,
    ...(gone.length > 0
      ? [
          `The fixed effects remove any shock common to a ${gone.join(' or a ')}, so none is drawn; serial correlation survives them.`,
        ]
      : []),
  ];
}

export function assumptionsOf(setup: CheckSetup): string {
  const { scheme, model } = setup;
  if ('errors' in scheme) return errorsInWords(setup, scheme.errors).join(' ');
  const { paths } = scheme.assignment;
  const moved =
    paths[0].length > 1 ? `whole histories of ${termOf(setup)}` : `the values of ${termOf(setup)}`;
  return `Each draw shuffles ${moved} among the ${paths.length} clusters of ${model.fit.sample.clusters[0].column.name}, with no regard to strata. The outcome is the real one less the term’s estimated effect. Every other column stays as it is, even one computed from the treatment.`;
}

export function notesOf(setup: CheckSetup, methods: MethodFigures[], draws: number): string[] {
  const { bootstrap, skipped } = setup;
  const counted = (key: 'noStandardError' | 'unbounded') =>
    listInWords(
      methods
        .filter((each) => each[key] > 0)
        .map((each) => `${inSentence(each.method)} in ${countInWords(each[key], 'draw')}`),
    );
  const [missing, unbounded] = [counted('noStandardError'), counted('unbounded')];
  return [
    assumptionsOf(setup),
    `${countInWords(draws, 'draw')}, with Monte Carlo standard errors in parentheses. Tests are two-sided at 5%, and one holds its size if it rejects 2.5% to 7.5% of the time. Width is the mean of the 95% intervals. The detectable effect is the smallest positive one found with 80% power, and flatters a method that rejects too often.`,
    bootstrap &&
      `Each bootstrap takes ${bootstrap.draws} draws of ${bootstrap.weights === 'webb' ? 'Webb weights' : 'Rademacher signs'}.`,
    missing && `There was no standard error for ${missing}. A method’s figures leave those draws out.`,
    unbounded && `The interval was unbounded for ${unbounded}. Its width leaves those draws out.`,
    skipped.length > 0 &&
      `Left out, because the fixed effects have too many levels: ${listInWords(skipped.map(inSentence))}.`,
  ].filter((note): note is string => Boolean(note));
}
