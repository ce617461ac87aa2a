import type { Dataset, VariableInfo } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ProjectDocument } from '@shared/project';
import { hashOf } from '../jobs/hash';
import type { JobOptions, JobPool } from '../jobs/pool';
import type { JobOutput } from '../jobs/registry';
import { attachedTo } from './attached';
import type { ProjectContents, Source } from './contents';

/** The source with a document's computed variables and panel. */
export interface PreparedData {
  version: string;
  dataset: Dataset;
  /** Under the names that the document gives them. */
  attached: Source[];
  /** Every variable in order, those that could not be computed included. */
  names: string[];
  /** By name: equal for two columns only if their contents are. */
  columnHashes: Map<string, string>;
  computed: VariableInfo[];
  variableErrors: Record<string, Problem>;
  panelError?: Problem;
}

export const dataVersion = (source: Source, { variables, panel, attached }: ProjectDocument): string =>
  hashOf([source.id, variables, panel, attached]);

function assemble({ source, others, document }: ProjectContents, added: JobOutput<'prepare'>): PreparedData {
  const { rows, columns } = source.dataset;
  return {
    version: dataVersion(source, document),
    dataset: {
      rows,
      columns: [...columns, ...added.computed.map(({ column }) => column)],
      panel: added.panel,
    },
    attached: attachedTo(document, others),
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
  contents: ProjectContents,
  pool: JobPool,
  options: JobOptions = {},
): Promise<PreparedData> {
  const { variables, panel } = contents.document;
  const added =
    variables.length === 0 && !panel
      ? { computed: [], panel, variableErrors: {}, panelError: undefined }
      : await pool.run('prepare', { source: contents.source.dataset, variables, panel }, options);
  return assemble(contents, added);
}

/** What is left when the preparation as a whole fails: the source alone, never an earlier version's columns. */
export function unpreparedData(contents: ProjectContents, problem: Problem): PreparedData {
  const { document } = contents;
  const data = assemble(contents, {
    computed: [],
    panel: undefined,
    variableErrors: Object.fromEntries(document.variables.map(({ name }) => [name, problem])),
    panelError: document.panel && problem,
  });
  return { ...data, version: `${data.version}-failed` };
}
