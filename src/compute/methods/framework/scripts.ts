// What a method adds to the scripts of a replication package. Without it, they say that they leave the model out.
import type { Design } from '@compute/model/design/design';
import type { Column, Dataset } from '@shared/data';
import type { ModelSpec } from '@shared/model';

export type ScriptSetting = string | boolean | number | number[] | string[];

export interface ScriptShape {
  /** As the user wrote it. */
  model: ModelSpec;
  /** With any columns that the model's wrappers add. */
  dataset: Dataset;
  /** The model has fixed effects or two cluster variables, which in Stata need reghdfe. */
  absorbs: boolean;
  /** Where there are absorbed effects, whether they hold it. */
  hasIntercept: boolean;
  /** How many terms are endogenous. */
  endogenous: number;
  design: Design;
  /** A column's name in the scripts, whose data then hold it. */
  nameOf: (column: Column) => string;
  /** The name of the weights in the scripts. */
  weights: string | null;
}

/** In Stata, a model that is fitted by one command, and whose standard errors are those of a regression that follows. */
export interface WorkingRegression {
  command: string;
  /** It is an add-on that absorbs the fixed effects, which otherwise become dummies. */
  absorbs: boolean;
  options: string[];
  /** A variable that marks the rows to fit, where the command would not find them itself. */
  rows?: string;
  /** Its classical standard errors are the model's. */
  hasClassical: boolean;
  /** After the command, these make the regression's cw_outcome and cw_weight. */
  lines: string[];
}

export interface Scripts {
  /** A variable that marks the model's rows, in place of its condition, where no script finds them itself. */
  rows?: string;
  r: {
    /** A function of the sample, the outcome and the regressors, and then of any endogenous terms and instruments. */
    fitter: string;
    /** R code that defines it, unless every script has it. */
    source?: string;
    /** Further arguments, by name. */
    settings?: Record<string, ScriptSetting>;
    /** It prints and returns its own results, and is no fit from which to save variables. */
    reportsItself?: boolean;
    /** It makes joint tests of its own. */
    testsJointly?: boolean;
    /**
     * For a method that offers `own-fit`, whose fitter brings its own standard errors. It gets the controls as the
     * regressors, and then by name `data`, these variables of the data and these settings.
     */
    own?: { variables: Record<string, string>; settings: Record<string, ScriptSetting> };
  };
  /** Null where no command estimates the model. `leftOut` names what the command does not reproduce. */
  stata: { command: string; options?: string[]; leftOut?: string[]; working?: WorkingRegression } | null;
  /** In that case, the add-on command that is usual for such a model. */
  stataAddOn?: string;
}
