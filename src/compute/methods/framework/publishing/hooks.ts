// What a method says of its results in a table, in the note under it, and in a report's paragraph on methods.
import type { Prose } from '@shared/report';
import type { Coefficient, JointTest, ModelResult } from '@shared/result';
import type { TableRow } from '@shared/table';
import type { SpecifiedResult } from './columns';
import type { TableOptions } from './table-options';

/** Where a method's rows stand in a table. */
export type Place =
  /** Under the coefficients, above the Yes/No rows. */
  | 'terms'
  /** Under the joint tests. */
  | 'tests'
  /** Under all tests, above the rows of fit. */
  | 'statistics';

/** Rows of a method's own. Methods that share this object share the rows. */
export interface RowBlock<Own = ModelResult> {
  place: Place;
  /** A column of another method is undefined, and at least one is not. */
  rows(columns: (Own | undefined)[], options: TableOptions): TableRow[];
  /** Sentences on these rows, for the note. */
  notes?(results: Own[], options: TableOptions): string[];
}

/**
 * The rows of a method whose coefficients are not effects on the outcome. They take the place of a regression's, and
 * its coefficients never stand among those of other models, whether in a table, a plot or Compare.
 */
export interface OwnTable<Own = ModelResult> {
  /** For a table of these models alone, until the user gives it a title. */
  title: string;
  /** `terms` are the finished rows of its coefficients, if it has any. An empty section is left out. */
  sections(results: Own[], options: TableOptions, terms: TableRow[]): TableRow[][];
  /** Sentences for the note, after the choices. */
  notes(results: Own[]): string[];
}

/** The choices that move an estimate, each as a clause such as "the instrument for x is z", or as ''. */
export interface Choices<Own = ModelResult> {
  identification?(result: Own): string;
  terms?(result: Own): string;
  timing?(result: Own): string;
  /** The rows that the method itself drops. */
  dropped?(result: Own): string;
}

/** Gives the names under which a table shows terms that its models spell differently, as `a:x` and `x:a`. */
export interface Respelling {
  term(term: string): string;
  source(source: string): string;
  coefficient(coefficient: Coefficient): Coefficient;
}

export interface ShownTest {
  /** As in "The first-stage tests use …". */
  kind: string;
  test: Pick<JointTest, 'method' | 'p'>;
}

/**
 * `Own` is a result of the method, with its model. A hook that is given `usual` gets the words for the model's kind
 * of standard error, and returns them, adds to them or replaces them.
 */
export interface Publishing<Options = unknown, Extra = unknown, Own = SpecifiedResult<Options> & Extra> {
  /** Follows "Estimated by", as "ordinary least squares" does. The weights are put after it. */
  name(result: Own): string;
  /** Follows the name and the weights, and so starts with a space or a comma. */
  detail?(result: Own): string;
  /** Follows "Standard errors in parentheses:". */
  errors?(result: Own, usual: string): string;
  /** Follows "p-values from". */
  distribution?(result: Own, usual: string): string;
  /** Which t statistics have Hansen's scale, if only some do. */
  scaledTerms?: string;
  /** Why its stars can differ from what a t ratio suggests, if the cause is not the degrees of freedom. */
  starsDiffer?: string;
  /** Any intercept is among its coefficients, so the note can say when there is none. */
  listsIntercept?: boolean;
  /** One clause on what all its models assume, where a sentence for each would be repetitive. */
  assumptions?(results: Own[]): string;
  choices?: Choices<Own>;
  /** The coefficients whose reference level its own choices state. */
  explainedTerms?(result: Own): string[];
  rows?: RowBlock<Own>[];
  table?: OwnTable<Own>;
  /** Sentences on the second tests that the table shows under these results' estimates. */
  secondTestNotes?(results: Own[], options: TableOptions): string[];
  /** Its own F tests that the table shows. The note says how they were computed. */
  fTests?(result: Own, options: TableOptions): ShownTest[];
  /** Its fields with each term renamed. A method whose fields name terms needs this. */
  respell?(result: Own, names: Respelling): Extra;
  report?: {
    /** Follows "we estimate by", and cites its source. By default, the name and the detail. */
    name?(result: Own): Prose;
    /** Whether it does without the model's fixed effects, which the report then does not claim. */
    absorbsNothing?(result: Own): boolean;
    /** Follows "we report". */
    errors?(result: Own, usual: Prose): Prose;
    /** Further clauses, each in the same place for every result. An empty one says nothing. */
    clauses?(result: Own): Prose[];
  };
}

/** A wrapper adds to what is said of the method that it wraps. */
export type WrapperPublishing<Options = unknown, Extra = unknown> = Pick<
  Publishing<Options, Extra>,
  'choices' | 'explainedTerms' | 'rows' | 'respell'
>;
