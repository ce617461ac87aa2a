import { seKindOf, type SeKind } from '@shared/analysis';
import { UserError } from '@shared/errors';
import type { CheckValues } from '@shared/experiments/check';
import { planDraws, type DrawPlan } from '../../bootstrap/draws';
import { prepareBootstrap, type BootstrapDesign } from '../../bootstrap/statistics';
import { addTo } from '../../linalg/matrix';
import { createRandom, type Random } from '../../random';
import { fitTargets, plainResiduals, type Fit } from '../../regression/least-squares';
import { serialRuntime, type Runtime } from '../../runtime';
import type { ModelInput } from '../experiment';
import { drawErrors, planErrors, type ErrorProcess } from './errors';
import { DrawContext, NO_TEST, planKinds, testByBootstrap, testByKind, type Known } from './methods';
import { fitCheckedModel, fitOutcome, valuesOf, withValues, type CheckedModel } from './model';
import { findAssignment, reassign, type Assignment } from './placebo';

/** 5% of 400 is whole, so the test has its level. */
const BOOTSTRAP_DRAWS = 399;

/** The power curve's true effects, in rough standard deviations of the estimate. */
const MULTIPLES = [...Array.from({ length: 25 }, (_, step) => step / 4), 7, 8, 10, 12, 16];

interface World {
  model: CheckedModel;
  /** The outcome less the term's estimated effect, and less the residuals where errors are simulated. */
  base: Float64Array;
  scheme: { errors: ErrorProcess } | { assignment: Assignment };
}

export interface CheckSetup extends World {
  values: CheckValues;
  own: SeKind;
  kinds: SeKind[];
  skipped: (SeKind | 'bootstrap')[];
  known: Known;
  bootstrap: DrawPlan | null;
  effects: number[];
}

/** A fit in which the term has no effect. Null where a placebo is collinear with the rest of the model. */
export async function drawFit({ model, base, scheme }: World, random: Random): Promise<Fit | null> {
  const { design, fit, index } = model;
  if ('errors' in scheme) {
    const outcome = drawErrors(scheme.errors, fit.sample.clusters, random);
    addTo(outcome, base);
    return fitOutcome(model, outcome);
  }
  const regressors = fit.kept.with(
    index,
    withValues(model, fit.kept[index], reassign(scheme.assignment, random)),
  );
  const [drawn] = await fitTargets(
    { ...design, regressors },
    [withValues(model, fit.outcome, base)],
    serialRuntime,
  );
  return drawn.kept.length === regressors.length ? drawn : null;
}

async function planEffects(world: World): Promise<number[]> {
  const pilots = 40;
  let squares = 0;
  for (let draw = 0; draw < pilots; draw++)
    squares += ((await drawFit(world, createRandom(-2, draw)))?.coefficients[world.model.index] ?? 0) ** 2;
  const unit = Number(Math.sqrt(squares / pilots).toPrecision(2)) || 1;
  return MULTIPLES.map((multiple) => Number((multiple * unit).toPrecision(6)));
}

async function canBootstrap({ fit, index }: CheckedModel, known: Known): Promise<boolean> {
  if (!known.inverse) return false;
  try {
    await prepareBootstrap(new DrawContext(fit, known), index);
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

export async function prepare(
  values: CheckValues,
  input: ModelInput | null,
  runtime: Runtime,
): Promise<CheckSetup> {
  if (!input) throw new UserError('no-model', '“Check my inference” runs on one of your models. Choose one.');
  const model = await fitCheckedModel(input, values.term, runtime);
  const { fit, index } = model;
  const scheme =
    values.scheme === 'placebo'
      ? { assignment: findAssignment(model) }
      : { errors: await planErrors(model, values) };
  const base = valuesOf(fit, fit.outcome);
  addTo(base, valuesOf(fit, fit.kept[index]), -fit.coefficients[index]);
  if ('errors' in scheme) addTo(base, plainResiduals(fit), -1);
  const { kinds, skipped, known } = await planKinds(model, runtime);
  const { clusters } = fit.sample;
  const wanted = values.bootstrap && clusters.length === 1;
  const options = { draws: BOOTSTRAP_DRAWS, weights: input.spec.bootstrap?.weights };
  const bootstrap =
    wanted && (await canBootstrap(model, known)) ? planDraws(options, clusters[0].ids.length) : null;
  const world = { model, base, scheme };
  return {
    ...world,
    values,
    own: seKindOf(input.spec),
    kinds,
    skipped: wanted && !bootstrap ? [...skipped, 'bootstrap'] : skipped,
    known: 'errors' in scheme ? known : { inverse: known.inverse },
    bootstrap,
    effects: await planEffects(world),
  };
}

/** A design holds a function, so it cannot travel in the setup. */
const bootstrapDesigns = new WeakMap<CheckSetup, BootstrapDesign>();

/** The width and the rejections of each kind, and then of the bootstrap. */
export async function draw(setup: CheckSetup, random: Random): Promise<number[]> {
  const { model, kinds, known, bootstrap, effects, scheme } = setup;
  const fit = await drawFit(setup, random);
  const context = fit && new DrawContext(fit, known);
  const row: number[] = [];
  for (const kind of kinds)
    row.push(...(context ? await testByKind(model, context, kind, effects) : NO_TEST));
  if (!bootstrap) return row;
  if (!context) return [...row, ...NO_TEST];
  const design = bootstrapDesigns.get(setup) ?? (await prepareBootstrap(context, model.index));
  if ('errors' in scheme) bootstrapDesigns.set(setup, design);
  const plan = { ...bootstrap, seed: random.integer(2 ** 31) };
  return [...row, ...(await testByBootstrap(design, context.fit, model.index, plan, effects))];
}
