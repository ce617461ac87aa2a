// How a method declares itself. A declaration is light enough for the window, and `load` brings the numerical code.
import { z } from 'zod';
import type { Design } from '@compute/model/design/design';
import type { Runtime } from '@compute/numerics/runtime';
import type { Column, Dataset } from '@shared/data';
import { UserError, type Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import type { Estimation, ModelResult } from '@shared/result';
import type { SeKind } from '@shared/se-kinds';
import type { SeMethod } from '@shared/se-words';
import type { Check, ExaminedModel } from './advice/model';
import type { Capability } from './capabilities';
import type { Estimator } from './estimator';
import type { Sizes } from './memory';
import type { OwnFitter } from './own-fit';
import type { Publishing, WrapperPublishing } from './publishing/hooks';
import type { Reading } from './reading-hooks';
import type { Scripts, ScriptShape } from './scripts';
import type { Study } from './study';
import type { WorkingFitter } from './working-fit';
import type { Switch } from './switching';

type AnyStudies = Record<string, Study>;

interface Declaration<Options, Extra, Studies = AnyStudies> {
  /** In a result's `methods`, and for an estimator in a model's `estimator`. */
  name: string;
  words: {
    label: string;
    /** When to use it, in a sentence. */
    help: string;
    /** Each of its keys as the window calls it, such as "the number of groups". */
    keys: Record<keyof Options, string>;
  };
  /** The keys that it adds to a model, all optional. Those that name something are tagged with `naming`. */
  options: z.ZodObject & z.ZodType<Options>;
  /** A sentence on why it does not offer something, for the refusal. */
  lacks?: Partial<Record<Capability, string>>;
  /** The studies that are its own, by their keys in a model's `studies`. */
  studies?: Studies;
  /** The formula term that the model is about, or null if none is. By default the first. */
  leadingTerm?(result: ModelResult & Extra): string | null;
  /** What sets its results apart, for the window, the tables and the figures. */
  reading?: Reading<Extra>;
}

/** A way to fit a model. */
export interface Method<
  Options = unknown,
  Extra = unknown,
  Studies extends AnyStudies = AnyStudies,
> extends Declaration<Options, Extra, Studies> {
  /** It is not chosen by name, but takes those models of another estimator that it claims. */
  replaces?: { estimator: string; claims(model: ModelSpec): boolean };
  offers(model: ModelSpec & Options): Capability[];
  /** With `own-fit`: the combination that sums up its results, on which the studies open. */
  overall?: string;
  /** Kinds of standard error that it defines for itself, besides those that its capabilities allow. One that is not a common kind needs a `name`. */
  ownErrors?: Partial<Record<SeKind, Pick<SeMethod, 'help' | 'reference'> & Partial<SeMethod>>>;
  /** What it calls a kind of standard error in this model, where that differs. */
  errorWords?(model: ModelSpec & Options, kind: SeKind): SeMethod | undefined;
  /** The common keys that it refuses. The builder hides their slots, and a switch to it removes them. */
  refuses?: ('cluster' | 'weights')[];
  /** It takes one cluster variable, whatever its kinds of standard error. */
  oneWay?: boolean;
  /** Those of its kinds that this model does not have. */
  withholdsErrors?(model: ModelSpec & Options): SeKind[];
  /** In place of the usual default, which follows the clusters. */
  defaultSe?(model: ModelSpec & Options): SeKind;
  /** The numbers that it holds in memory, beside the data and one least-squares fit. */
  memory(sizes: Sizes): number;
  /** How tables and reports describe it. Only its `name` is required. */
  publish: Publishing<Options, Extra>;
  load(): Promise<MethodCode<Options, Extra>>;
}

/** What a fit says of each row of `design.sample`, in that order. */
export interface Predictions {
  design: Design;
  /** In the units of the outcome, with the fixed effects. */
  fitted: Float64Array;
  residual: Float64Array;
  /** From the fit without the row's cluster. It is called only where the method offers `refits`. */
  leftOut(): Promise<Float64Array>;
  /** On the scale on which the effects add up, such as a link's. The framework splits and normalises them. */
  sumOfEffects(): Float64Array;
}

/** It gets the model with its wrappers' keys, which `designFor` expands. */
export type Predictor = (dataset: Dataset, spec: ModelSpec, runtime: Runtime) => Promise<Predictions>;

export interface MethodCode<Options = unknown, Extra = unknown> {
  estimate(...args: Parameters<Estimator<Options>>): Promise<Estimation<Extra>>;
  /** Required where the method drops rows that least squares would keep. `designFor` then gives its design. */
  design?(
    dataset: Dataset,
    model: ModelSpec & Options,
    runtime: Runtime,
    alsoNeeded?: Column[],
  ): Promise<Design>;
  /** Warnings about a specification. Every model is put to them, whatever its method. */
  checks?: Check[];
  /** Required where the method offers `predictions`. */
  predict?: Predictor;
  /** Required where the method offers `own-fit`. */
  ownFit?: OwnFitter;
  /** For the diagnostics of a method that iterates a weighted regression. */
  workingFit?: WorkingFitter;
  script?: (shape: ScriptShape) => Scripts;
  /** What probably made this method refuse a model, if the refusal does not say. */
  explain?(error: UserError, model: ExaminedModel): Promise<Problem | undefined>;
}

/** A research design, which rewrites a model as an ordinary one and adds to its result. It applies where its keys are set. */
export interface Wrapper<
  Options = unknown,
  Extra = unknown,
  Studies extends AnyStudies = AnyStudies,
> extends Declaration<Options, Extra, Studies> {
  /** What it asks of the method that it wraps, and what the model then no longer offers. */
  needs: Capability[];
  withholds: Capability[];
  /** The model's condition on the rows, with its own. */
  sample(model: ModelSpec & Options): string | undefined;
  /** The fixed effects that it adds. */
  effects(model: ModelSpec & Options): string[];
  /** What it must give up in a model that has just been given its estimator, if anything. */
  adapt?(model: ModelSpec & Options): Switch<Options> | undefined;
  /** What tables and reports say of it. */
  publish: WrapperPublishing<Options, Extra>;
  load(): Promise<WrapperCode<Options, Extra>>;
}

export interface WrapperCode<Options = unknown, Extra = unknown> {
  /** The ordinary model that it stands for, without its keys, and the data with any columns that this needs. */
  expand(dataset: Dataset, model: ModelSpec & Options): { dataset: Dataset; spec: ModelSpec };
  /** The model's tests and bands with its own, given the design of the ordinary model. */
  hypotheses(model: ModelSpec & Options, design: Design): Pick<ModelSpec, 'tests' | 'bands'>;
  estimate(inner: Estimator, ...args: Parameters<Estimator<Options>>): Promise<Estimation<Extra>>;
}

export type AnyMethod<Options = unknown, Extra = unknown> = Method<Options, Extra> | Wrapper<Options, Extra>;

export const NO_OPTIONS = z.strictObject({});

/** Whether the method made this result, which then has its fields. */
export function madeBy<Extra>(
  method: AnyMethod<unknown, Extra>,
  result: ModelResult,
): result is ModelResult & Extra {
  return result.methods.includes(method.name);
}
