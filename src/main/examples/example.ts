import { numberColumn } from '@compute/data/columns';
import type { Column, Dataset } from '@shared/data';
import type { ProjectDocument, ProjectModel } from '@shared/project';
import type { ExampleInfo } from '@shared/state';

export interface Example {
  info: ExampleInfo;
  /** Builds new objects each time, since the project that opens them owns them. `dataset.tables` are attached. */
  build(): { dataset: Dataset; document: ProjectDocument };
}

export function labelledColumn(
  name: string,
  label: string,
  values: number[],
  valueLabels?: Record<string, string>,
): Column {
  return { ...numberColumn(name, values), label, ...(valueLabels && { valueLabels }) };
}

/** A column for each label, from rows of simulated numbers. */
export function labelledDataset<Name extends string>(
  labels: Record<Name, string>,
  rows: Record<Name, number>[],
): Dataset {
  const columns = (Object.keys(labels) as Name[]).map((name) =>
    labelledColumn(
      name,
      labels[name],
      rows.map((row) => row[name]),
    ),
  );
  return { rows: rows.length, columns };
}

export const rounded = (value: number, digits = 1): number => Math.round(value * 10 ** digits) / 10 ** digits;

/** Models named (1), (2), … as the columns of a table are. */
export function numberedModels(formulas: string[], cluster: string): ProjectModel[] {
  return formulas.map((formula, index) => ({
    id: `model-${index + 1}`,
    name: `(${index + 1})`,
    formula,
    cluster: [cluster],
  }));
}
