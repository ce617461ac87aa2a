import { extname } from 'node:path';
import type { ColumnHeader, Dataset, Panel, VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ImportChoices, ImportSettings } from '@shared/import';
import type { ProjectDocument } from '@contract/project';
import type { ProjectState } from '@contract/state';

export const PROJECT_EXTENSION = 'clusterwise';
export const ANALYSIS_EXTENSION = 'json';

export function fileKind(path: string): 'project' | 'analysis' | 'data' {
  const extension = extname(path).slice(1).toLowerCase();
  if (extension === PROJECT_EXTENSION) return 'project';
  return extension === ANALYSIS_EXTENSION ? 'analysis' : 'data';
}

/** Imported data. It never changes, so its random `id` stands for its contents in hashes. */
export interface Source {
  id: string;
  name: string;
  dataset: Dataset;
  notices: Problem[];
  /** What the user chose, to be offered again for a newer file. */
  choices?: ImportChoices;
  /** What the reader went by. It is not stored. */
  settings?: ImportSettings;
  /** The panel that the file declares, for a new project to start with. It is not stored. */
  panel?: Panel;
}

/** All that a project starts from. */
export interface ProjectContents {
  /** The main data, as `mainSource` finds them. */
  source: Source;
  /** The further tables, which the document attaches by id. */
  others: Source[];
  document: ProjectDocument;
}

/** Stored with the source, so that opening a large project need not summarise it again. */
export interface SummarisedSource extends Source {
  variables: VariableInfo[];
}

/** A stored table without its cells. */
export interface SourceOutline extends Omit<SummarisedSource, 'dataset'> {
  rows: number;
  headers: ColumnHeader[];
}

/** The current document, and its place in the undo history. */
export interface Head extends Pick<ProjectState, 'revision' | 'document' | 'undo' | 'redo'> {
  /** A random value that is new with each change, so two copies of a project that were edited apart never share one. */
  stamp: string;
}
