import type { Dataset, VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import { hashOf } from '../jobs/hash';
import type { JobOptions, JobPool } from '../jobs/pool';
import type { JobOutput } from '../jobs/registry';
import type { Source } from './contents';

/** The source with a document's computed variables and panel. */
export interface PreparedData {
  version: string;
  dataset: Dataset;
  /** Every variable in order, those that could not be computed included. */
  names: string[];
  /** By name: equal for two columns only if their contents are. */
  columnHashes: Map<string, string>;
  computed: VariableInfo[];
  variableErrors: Record<string, Problem>;
  panelError?: Problem;
}

export const dataVersion = (source: Source, { variables, panel }: ProjectDocument): string =>
  hashOf([source.id, variables, panel]);

function assemble(source: Source, document: ProjectDocument, added: JobOutput<'prepare'>): PreparedData {
  const { rows, columns } = source.dataset;
  return {
    version: dataVersion(source, document),
    dataset: {
      rows,
      columns: [...columns, ...added.computed.map(({ column }) => column)],
      panel: added.panel,
    },
    names: [...new Set([...columns, ...document.variables].map(({ name }) => name))],
    columnHashes: new Map([
      ...columns.map(({ name }) => [name, source.id] as const),
      ...added.computed.map(({ column, hash }) => [column.name, hash] as const),
    ]),
    computed: added.computed.map(({ info }) => info),
    variableErrors: added.variableErrors,
    panelError: added.panelError,
  };
}

export async function prepareData(
  source: Source,
  document: ProjectDocument,
  pool: JobPool,
  options: JobOptions = {},
): Promise<PreparedData> {
  const { variables, panel } = document;
  const added =
    variables.length === 0 && !panel
      ? { computed: [], panel, variableErrors: {}, panelError: undefined }
      : await pool.run('prepare', { source: source.dataset, variables, panel }, options);
  return assemble(source, document, added);
}

/** What is left when the preparation as a whole fails: the source alone, never an earlier version's columns. */
export function unpreparedData(source: Source, document: ProjectDocument, problem: Problem): PreparedData {
  const data = assemble(source, document, {
    computed: [],
    panel: undefined,
    variableErrors: Object.fromEntries(document.variables.map(({ name }) => [name, problem])),
    panelError: document.panel && problem,
  });
  return { ...data, version: `${data.version}-failed` };
}
