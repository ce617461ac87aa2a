// How a method declares what it adds to the window. All of it is optional: the menus, the ordinary builder and the
// common tabs follow from the method's own declaration.
import type { Capability } from '@compute/methods/framework/capabilities';
import type { AnyMethod } from '@compute/methods/framework/method';
import type { Formula } from '@compute/model/formula/types';
import type { StudyKind } from '@compute/studies/list';
import type { ParsedModel } from '@renderer/models/builder/parsed-model';
import type { Slot, SlotId } from '@renderer/models/builder/slots';
import type { Column, Panel } from '@shared/data';
import type { ModelSpec } from '@shared/model';
import type { Coefficient, ModelResult } from '@shared/result';
import type { Component } from 'vue';

export interface MethodView<Options = unknown, Extra = unknown> {
  method: AnyMethod<Options, Extra>;
  /** Its page of the manual, such as "instruments.md". */
  help?: string;
  builder?: BuilderView<Options>;
  /** The refusals that may only mean that the model is half built, by their codes. */
  nextSteps?: Record<string, (model: ModelSpec, formula: Formula) => NextStep | undefined>;
  estimates?: EstimatesView<Extra>;
  /** A picture of the model's settings, under its estimates, and there even if it has none. Takes the `model`. */
  picture?: Component;
  tabs?: ResultTab[];
  /** A sentence for the dialog that saves variables. */
  savingNote?: string;
  /** The tests and bands that it adds to a result, whose names the user's own cannot have. */
  reservedNames?: { tests?: string[]; bands?: string[] };
}

/** Each component takes the `model`. */
export interface BuilderView<Options = unknown> {
  /** What the model's estimator is called, where the method has taken it over. */
  name?(model: ModelSpec & Options): string;
  /** Under the regressors. Give each setting a `data-signpost`, which names it while it is out of view. */
  sections?: Component[];
  /** In place of the usual choice of standard errors. */
  inference?: Component;
  /** What the common slots say while they are empty. */
  placeholders?: Partial<Record<SlotId, string>>;
  /** The slots as it wants them, such as under other titles or with one of its own. */
  arrange?(usual: Slot[], model: ParsedModel): Slot[];
  /** Under the fixed effects. */
  underEffects?: Component;
  slots?: ExtraSlots;
  marks?: TermMarks<Options>;
  setup?: WrapperSetup<Options>;
  /** The keys that a model gets when it is given this estimator. A file that lacks them keeps its meaning. */
  initial?: Partial<ModelSpec & Options>;
  /** The keys that follow from a new formula. On a switch to this method there is none `before`. */
  complete?(model: ModelSpec & Options, edit: FormulaEdit): Options;
}

export interface FormulaEdit {
  before?: Formula;
  after: Formula;
  data: KnownData;
}

/** What the window knows of the data. */
export interface KnownData {
  columns: Pick<Column, 'name' | 'definition'>[];
  panel?: Panel;
}

/** Slots for further parts of the formula. They appear on request, in a model that the method could take over. */
export interface ExtraSlots {
  /** The button that asks for them. */
  label: string;
  slots: Slot[];
  /** The button that closes them, its step of undo, and the formula that it leaves. */
  removal: { label: string; undoLabel: string; apply(formula: Formula): Formula };
}

/** A switch in each regressor's menu. The marks follow their terms as the formula is edited. */
export interface TermMarks<Options = unknown> {
  label: string;
  undoLabel: string;
  read(model: Options): string[] | undefined;
  write(marks: string[] | undefined): Options;
}

/** How a wrapper is added to a model, and changed. */
export interface WrapperSetup<Options = unknown> {
  /** Takes the `model` with its formula parsed, and emits `close`. */
  dialog: Component;
  /** A sentence on what it does to this model. */
  summary(model: ModelSpec & Options): string | undefined;
}

/** What a half-built model lacks. That is no error: every model passes through such states. */
export interface NextStep {
  /** For the list of models. */
  status: string;
  title: string;
  text: string;
  /** The button that leads to where in the builder it is supplied. */
  action?: { label: string; run(): unknown };
}

/** The parts of the Estimates tab. A component may take the `model`, its `result`, the `naming` and the table’s `rows`. */
export interface EstimatesView<Extra = unknown> {
  /** Under the outcome, in place of the method's label. */
  title?(result: ModelResult & Extra): string;
  /** Above the warnings and the table. */
  lead?: Component;
  /** In place of the table of coefficients. */
  table?: Component;
  /** Its own components draw the estimates, so the usual plot is left out. */
  drawsPlot?: boolean;
  /** Below the plot. */
  details?: Component;
  /** The coefficient that the method is there to estimate, on which the views of one coefficient open. */
  termOfInterest?(result: ModelResult & Extra): string | null | undefined;
  /** A word beside a coefficient's name. */
  termNote?(coefficient: Coefficient, result: ModelResult & Extra): string | undefined;
  /** A sentence under any table that shows its confidence sets, its second tests or its tests without df. */
  testNote?: string;
  /** A few words beside the model's name, where its estimate stands among those of other models. */
  modelNote?(result: ModelResult & Extra): string;
}

export interface ResultTab {
  value: string;
  label: string;
  /** Its place in the manual. */
  help: string;
  /** Takes the `model` and its `result`. */
  component: Component;
  /** A method's tab follows Estimates directly, and not the tests and effects. */
  leads?: boolean;
  /** What the model must offer. */
  needs?: Capability[];
  /** The study that it shows, which the model must allow. */
  study?: StudyKind;
  /** Whether the result has anything for it to show. */
  appliesTo?(result: ModelResult): boolean;
}
