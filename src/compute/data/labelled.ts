import type { Column, Dataset } from '@shared/data';
import { numberColumn } from './columns';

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
  rows: Record<NoInfer<Name>, number>[],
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
