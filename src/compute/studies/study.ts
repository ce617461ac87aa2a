import type { ModelSpec } from '@shared/analysis';
import type { Dataset } from '@shared/data';
import type { StudyKind, StudyOptions, StudyOutcomes } from '@shared/studies/index';
import type { TableModel } from '@shared/table';
import type { Runtime } from '../runtime';

/** Computes a study in a job. Its outcome is plain JSON. */
export type StudyRunner<Kind extends StudyKind> = (
  dataset: Dataset,
  spec: ModelSpec,
  options: StudyOptions[Kind],
  runtime: Runtime,
) => Promise<StudyOutcomes[Kind]>;

/** The light part of a study, which hosts use outside a job. */
export interface Study<Kind extends StudyKind> {
  load: () => Promise<StudyRunner<Kind>>;
  /** The variables that the options name. */
  variables: (options: StudyOptions[Kind], columnNames: string[]) => string[];
  /** It runs without waiting for the model, and even if that cannot be estimated. */
  standsAlone?: boolean;
  /** For the terminal and the exports. */
  table: (outcome: StudyOutcomes[Kind], modelName: string) => TableModel;
}
