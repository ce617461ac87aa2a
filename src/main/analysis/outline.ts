// Data without their cells. They give the same hashes as the whole data, so stored results can be found by them.
import type { Column } from '@shared/data';
import { hashOf } from '../jobs/hash';
import { cancelledError } from '../jobs/protocol';
import type { JobOutput } from '../jobs/registry';
import { VERSION } from '../locations';
import type { Source } from '../project/contents';
import type { Stages } from './prepared-data';

export type ColumnOutline = Omit<Column, 'values' | 'levels'>;

type Made = Exclude<JobOutput<'prepare'>['columns'][number], number>;

/** The outcome of a job that prepares data. Only its columns matter here. */
interface Stage<Held> {
  columns: (number | (Omit<Made, 'column'> & { column: Held }))[];
}

export type StageOutlines = [hash: string, stage: Stage<ColumnOutline>][];

/** Fewer cells than this are read in a few hundredths of a second. */
const LARGE = 500_000;

export const isLarge = (sources: Source[]): boolean =>
  sources.reduce((cells, { dataset }) => cells + dataset.rows * dataset.columns.length, 0) >= LARGE;

/** Stands in for a cell or a job that an outline cannot give. Nothing takes a cancellation for a model's fault. */
export function giveUp(): never {
  throw cancelledError();
}

/** Whatever looks at the cells is stopped, and so cannot go on to a wrong answer. */
export const withoutCells = (outline: ColumnOutline): Column =>
  Object.defineProperties({ ...outline }, { values: { get: giveUp }, levels: { get: giveUp } }) as Column;

/** Where a project stores the outlines of its stages. Another release may prepare the same steps differently. */
export const outlinesHash = (dataVersion: string): string => hashOf(['outlines', VERSION, dataVersion]);

function mapColumns<From, To>(stage: Stage<From>, change: (column: From) => To): Stage<To> {
  const columns = stage.columns.map((entry) =>
    typeof entry === 'number' ? entry : { ...entry, column: change(entry.column) },
  );
  return { ...stage, columns };
}

const outlineOf = ({ values: _values, levels: _levels, ...outline }: Column): ColumnOutline => outline;

export const outlineStages = (stages: Stages): StageOutlines =>
  [...stages].map(([hash, stage]) => [hash, mapColumns(stage as Stage<Column>, outlineOf)]);

export const stagesFrom = (outlines: StageOutlines = []): Stages =>
  new Map(outlines.map(([hash, stage]) => [hash, mapColumns(stage, withoutCells)]));
