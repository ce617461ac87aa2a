import { noEstimate } from '@compute/inference/estimates';
import { expandModel } from '@compute/methods/framework/design';
import { estimateModel } from '@compute/methods/framework/estimate';
import { FitMemory } from '@compute/methods/framework/fit-memory';
import {
  bareModel,
  offers,
  seKindsOf,
  seNameIn,
  whyNot,
  wrappersOf,
} from '@compute/methods/framework/lookup';
import { ownFitOf } from '@compute/methods/framework/own-fit';
import type { StudyRunner } from '@compute/methods/framework/study';
import { drawsInWords } from '@shared/bootstrap';
import type { Dataset } from '@shared/data';
import { isRefusal, toProblem, UserError, type Problem } from '@shared/errors';
import { seKindOf, type ModelSpec } from '@shared/model';
import type { Estimate, ModelResult } from '@shared/result';
import { ignoresClusters, SE_WAYS } from '@shared/se-kinds';
import { nearest } from '@shared/suggest';
import {
  leadingTerm,
  levelKey,
  type Robustness,
  type RobustnessGroup,
  type RobustnessMethod,
  type RobustnessOptions,
  type RobustnessRow,
} from './outcome';
import { studyOwnFit } from './own';
import { verdictOf } from './verdict';
import { otherRowsNote, remarkNotes, titleOf, whyNoFigure } from './words';

/** The model, and a way to estimate it with some keys changed. */
interface Subject {
  spec: ModelSpec;
  term: string;
  /** The model with classical standard errors, which settles its rows. */
  base: ModelResult;
  refit: (changes: Partial<ModelSpec>) => Promise<ModelResult | Problem>;
}

const isProblem = (outcome: ModelResult | Problem): outcome is Problem => 'code' in outcome;

const nameOf = (spec: ModelSpec, method: RobustnessMethod): string =>
  method === 'bootstrap' ? 'Wild cluster bootstrap' : seNameIn(spec, method);

/** Each method is listed once: those that ignore clusters appear only in the group without any. */
function methodsFor(ways: number, { spec }: Subject): RobustnessMethod[] {
  const kinds = seKindsOf(spec).filter((kind) => {
    if (ways === 0 && spec.cluster?.length) return ignoresClusters(kind);
    return SE_WAYS[kind].includes(ways) && (ways === 0 || !ignoresClusters(kind));
  });
  return ways === 1 && offers(spec, 'bootstrap') ? [...kinds, 'bootstrap'] : kinds;
}

function chooseTerm({ coefficients }: ModelResult, wanted?: string): string {
  const term = wanted ?? leadingTerm(coefficients);
  if (term === undefined) throw new UserError('no-term', 'The model has no coefficient. Add a regressor.');
  const found = coefficients.find((coefficient) => coefficient.term === term);
  if (found && !found.omitted) return term;
  if (found)
    throw new UserError('omitted-term', `${term} is omitted as collinear. Choose another coefficient.`);
  const near = nearest(
    term,
    coefficients.map((coefficient) => coefficient.term),
  );
  const advice = near ? `Did you mean ${near}?` : 'Name it as the table of estimates does.';
  throw new UserError('unknown-term', `The model has no coefficient ${term}. ${advice}`);
}

function figuresOf(result: ModelResult, method: RobustnessMethod, term: string): Estimate {
  const found = result.coefficients.find((row) => row.term === term);
  if (!found) return noEstimate(term);
  const { label: _label, source: _source, omitted: _omitted, ...figures } = found;
  if (method !== 'bootstrap') return figures;
  const { p = null, lower = null, upper = null } = result.bootstrap?.find((row) => row.term === term) ?? {};
  return { ...noEstimate(term), estimate: figures.estimate, p, lower, upper };
}

/** `plain` is the classical fit at this level of clustering. Any warning that it lacks comes from the method. */
async function tryMethod(
  { spec, term, refit }: Subject,
  method: RobustnessMethod,
  plain: ModelResult | Problem,
): Promise<{ figures: Estimate; refusal: Problem | null; remarks: string[] }> {
  const refused = (refusal: Problem) => ({
    figures: noEstimate(term),
    refusal,
    remarks: [],
  });
  if (isProblem(plain)) return refused(plain);
  const changes: Partial<ModelSpec> =
    method === 'bootstrap' ? { se: 'cr1', bootstrap: { ...spec.bootstrap, terms: [term] } } : { se: method };
  const result = method === 'iid' ? plain : await refit({ ...changes, cluster: plain.clusterBy });
  if (isProblem(result)) return refused(result);
  const figures = figuresOf(result, method, term);
  const warnings = result.warnings.filter(
    ({ message }) => !plain.warnings.some((known) => known.message === message),
  );
  // This coefficient has a standard error, so a warning of a negative variance is about another one.
  const relevant = warnings.filter(({ code }) => code !== 'negative-variance');
  relevant.push(...result.notes.filter(({ code }) => code === 'approximate-se'));
  const draws = (result.bootstrap ?? []).map((drawn) => `${drawsInWords(drawn)}.`);
  return figures.p === null
    ? { figures, refusal: whyNoFigure(figures, warnings), remarks: [] }
    : { figures, refusal: null, remarks: [...draws, ...relevant.map(({ message }) => message)] };
}

function levelNotes(plain: ModelResult, base: ModelResult): string[] {
  const cautions = plain.warnings
    .filter(({ code }) => ['few-clusters', 'not-converged'].includes(code))
    .map(({ message }) => message);
  if (plain.sample.fingerprint === base.sample.fingerprint) return cautions;
  return [otherRowsNote(plain.n, base.n), ...cautions];
}

async function studyLevel(subject: Subject, clusterBy: string[]): Promise<RobustnessGroup> {
  const { spec, base } = subject;
  const clustered = clusterBy.length > 0;
  const ownLevel = levelKey(clusterBy) === levelKey(base.clusterBy);
  // The unclustered methods keep the model's cluster variables, and with them its rows.
  const plain = ownLevel || !clustered ? base : await subject.refit({ se: 'iid', cluster: clusterBy });
  const rows: RobustnessRow[] = [];
  const remarked: { name: string; remarks: string[] }[] = [];
  for (const method of methodsFor(clusterBy.length, subject)) {
    const { figures, refusal, remarks } = await tryMethod(subject, method, plain);
    const name = nameOf(spec, method);
    rows.push({ method, name, own: plain === base && method === seKindOf(spec), ...figures, refusal });
    remarked.push({ name, remarks });
  }
  const fitted = isProblem(plain) ? null : plain;
  const clusters = fitted && clustered ? fitted.clusters : [];
  return {
    clusterBy,
    title: titleOf(clusterBy, clusters),
    clusters,
    n: fitted?.n ?? null,
    sameRows: fitted && fitted.sample.fingerprint === base.sample.fingerprint,
    rows,
    notes: [...(fitted && clustered ? levelNotes(fitted, base) : []), ...remarkNotes(remarked)],
  };
}

/** Refuses to cluster by a variable that has been replaced by a term of the same name, as an event study adds. */
function requireOwnVariables(model: ModelSpec, names: string[], data: Dataset, expanded: Dataset): void {
  const hidden = data.columns.find(
    (column) => names.includes(column.name) && !expanded.columns.includes(column),
  );
  if (!hidden) return;
  throw new UserError(
    wrappersOf(model)[0].name,
    `A term that the model adds by itself is named ${hidden.name} too. Rename the variable ${hidden.name} to cluster by it.`,
  );
}

/** Every figure is what the model would report with that method. */
export const runRobustness: StudyRunner<RobustnessOptions, Robustness> = async (
  data,
  model,
  options,
  runtime,
) => {
  const reason = whyNot(model, ['several-errors'], 'A comparison of standard errors');
  if (reason) throw new UserError('unsupported', reason);
  // As an ordinary model, it goes without the tests and bands of its wrappers too.
  const { dataset, spec } = await expandModel(data, model);
  requireOwnVariables(model, (options.clusters ?? []).flat(), data, dataset);
  const allowSlow = options.allowSlow ?? false;
  const own = await ownFitOf(data, model, runtime, allowSlow);
  if (own) {
    const found = await studyOwnFit(own, [data, model, options, runtime]);
    return { ...found, verdict: verdictOf(found.groups, found.level) };
  }
  const bare = bareModel(spec);
  // The methods of one level share their fit. The data do not change meanwhile, so names can stand for hashes.
  const hashes = new Map(dataset.columns.map(({ name }) => [name, name]));
  const reuse = new FitMemory().reuseFor(dataset, bare, hashes);
  const fit = async (changes: Partial<ModelSpec>) =>
    (await estimateModel(dataset, { ...bare, ...changes }, runtime, { allowSlow, reuse })).result;
  const refit = (changes: Partial<ModelSpec>) =>
    fit(changes).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      return toProblem(error);
    });

  const base = await fit({ se: 'iid' });
  const subject = { spec, base, refit, term: chooseTerm(base, options.term) };
  const levels = Map.groupBy([base.clusterBy, ...(options.clusters ?? []), []], levelKey);
  const groups: RobustnessGroup[] = [];
  for (const [clusterBy] of levels.values()) groups.push(await studyLevel(subject, clusterBy));
  return { term: subject.term, level: base.level, groups, verdict: verdictOf(groups, base.level) };
};
