import type { SpecifiedResult } from '@compute/methods/framework/publishing/columns';
import { fTestClause, isTwoWayJackknife } from '@compute/methods/framework/publishing/words';
import { WORKS } from '@compute/methods/framework/publishing/works';
import { drawsInWords } from '@shared/bootstrap';
import { proseText } from '@shared/citations';
import type { Prose } from '@shared/report';
import type { ModelResult } from '@shared/result';
import { ignoresClusters, type SeKind } from '@shared/se-kinds';
import { countInWords, listInWords } from '@shared/wording';
import { assumptionsOf, CHOICES } from '../tables/choices';
import { jointDraws } from '../tables/hypothesis-rows';
import { publishingOf } from '../tables/method-parts';

const robust = (name: string): Prose => [
  `the heteroskedasticity-robust ${name} standard errors of `,
  WORKS.robust,
];

/** A method words the kinds that are its alone. */
const STANDARD_ERRORS: Partial<Record<SeKind, Prose>> = {
  jackknife: ['the jackknife standard errors of ', WORKS.jackknife],
  cr3: ['the scaled jackknife (CR3) standard errors of ', WORKS.cr3],
  'leave-out-detrended': [
    'leave-out standard errors, after ',
    WORKS.kss,
    ' but with the outcome detrended by the fixed effects',
  ],
  'leave-out': ['leave-out standard errors, after ', WORKS.kss],
  cr2: ['the bias-reduced (CR2) standard errors of ', WORKS.cr2],
  cr1: ['cluster-robust (CR1) standard errors, after ', WORKS.clustered],
  cr0: ['cluster-robust standard errors with no small-sample factor (CR0), after ', WORKS.clustered],
  hc3: robust('HC3'),
  hc2: robust('HC2'),
  hc1: robust('HC1'),
  iid: ['classical standard errors, which take the errors to be independent and of equal variance'],
};

function absorbedInWords({ fixedEffects }: ModelResult): string {
  const levels = fixedEffects.filter(({ slopes }) => slopes?.constant ?? true).map(({ label }) => label);
  const slopes = fixedEffects.flatMap(({ label, slopes }) =>
    slopes
      ? `a separate slope on ${listInWords(slopes.terms.map((term) => term.label))} for each level of ${label}`
      : [],
  );
  return [...(levels.length > 0 ? [`fixed effects for ${listInWords(levels)}`] : []), ...slopes].join(
    ', and ',
  );
}

function estimation(result: ModelResult): Prose {
  const publishing = publishingOf(result);
  const effects = absorbedInWords(result);
  return [
    'we estimate by ',
    ...(publishing.report?.name?.(result) ?? [publishing.name(result), publishing.detail?.(result) ?? '']),
    result.weights ? `, weighted by ${result.weights}` : '',
    effects && !publishing.report?.absorbsNothing?.(result) ? `, with ${effects}` : '',
  ];
}

function standardErrors(result: ModelResult): Prose {
  const usual = isTwoWayJackknife(result)
    ? ['two-way jackknife standard errors, after ', WORKS.twoWayJackknife]
    : (STANDARD_ERRORS[result.se] ?? [`${result.se} standard errors`]);
  return publishingOf(result).report?.errors?.(result, usual) ?? usual;
}

function inference(result: ModelResult): Prose {
  const lead = ['we report ', ...standardErrors(result)];
  if (ignoresClusters(result.se) || result.clusterBy.length === 0) return lead;
  const ways = result.clusterBy.map(
    (name, way) => `${name} (${countInWords(result.clusters[way], 'cluster')})`,
  );
  const clustered = [...lead, `, clustered by ${listInWords(ways)}`];
  if (ways.length === 1) return clustered;
  if (!isTwoWayJackknife(result)) return [...clustered, ' as in ', WORKS.twoWay];
  return [
    ...clustered,
    `, where each variance is the largest of the two-way and the two one-way CR3 estimates and tests use t(${Math.min(...result.clusters) - 1})`,
  ];
}

/** Says one thing of a model, or nothing. */
type Clause = (result: SpecifiedResult) => Prose;

const OPENING: Clause[] = [
  estimation,
  (result) => assumptionsOf([result]),
  ...CHOICES.map((choice) => (result: SpecifiedResult) => [choice(result)]),
  inference,
];

function methodClauses(results: SpecifiedResult[]): Clause[] {
  const clausesOf = (result: SpecifiedResult) => publishingOf(result).report?.clauses?.(result) ?? [];
  const length = Math.max(0, ...results.map((result) => clausesOf(result).length));
  return Array.from({ length }, (_, place) => (result) => clausesOf(result)[place] ?? []);
}

const CLOSING: Clause[] = [
  (result) => fTestClause('joint tests', result.tests, result),
  (result) =>
    jointDraws(result)
      ? [
          `joint tests’ bootstrap p-values come from the wild cluster bootstrap of the Wald statistic, with ${jointDraws(result)}`,
        ]
      : [],
  ({ bootstrap }) =>
    bootstrap?.length
      ? [
          'bootstrap p-values come from the wild cluster bootstrap of ',
          WORKS.bootstrap,
          `, with ${drawsInWords(bootstrap[0])}`,
        ]
      : [],
  ({ bands }) =>
    bands.some(({ critical }) => critical !== null)
      ? [
          'simultaneous bands are the sup-t bands of ',
          WORKS.bands,
          ', with each term’s margin taken from its own t distribution',
        ]
      : [],
  ({ fit }) =>
    fit.ccv === null
      ? []
      : [
          'clustered cross-validation follows ',
          WORKS.crossValidation,
          fit.deviance === undefined ? '' : ', with the deviance in place of squared errors',
        ],
];

function sentence([first, ...rest]: Prose): Prose {
  const opening = proseText([first]);
  return [opening[0].toUpperCase() + opening.slice(1), ...rest, '. '];
}

/** What holds for every model is said first. Then each set of models has one sentence. */
export function methodsParagraph(results: SpecifiedResult[]): Prose {
  const facts = [...OPENING, ...methodClauses(results), ...CLOSING].flatMap((clauseOf) =>
    [...Map.groupBy(results, (result) => proseText(clauseOf(result)))]
      .filter(([text]) => text)
      .map(([, models]) => ({ clause: clauseOf(models[0]), models })),
  );
  const common = facts.filter(({ models }) => models.length === results.length);
  const particular = Map.groupBy(
    facts.filter((fact) => !common.includes(fact)),
    ({ models }) =>
      `in model${models.length > 1 ? 's' : ''} ${listInWords(models.map(({ name }) => name))}, `,
  );
  return [
    ...common.map(({ clause }) => clause),
    ...[...particular].map(([scope, own]) =>
      own.flatMap(({ clause }, index) => [index ? '; ' : scope, ...clause]),
    ),
  ].flatMap(sentence);
}
