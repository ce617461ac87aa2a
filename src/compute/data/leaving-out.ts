// Sample conditions that leave out given rows.
import type { Column, Dataset } from '@shared/data';
import { cellOf } from './columns';
import { parseIsoDate } from './dates';
import { quoteName, quoteString } from './expression/print';

const MAX_VALUES = 12;

/**
 * The condition that leaves out one value. It names the value and not the label, which two values can share.
 * A date that its text would round is named by its number of days.
 */
export function conditionWithout(column: Column, value: number, name = quoteName(column.name)): string {
  const cell = cellOf(column, value);
  if (typeof cell !== 'string') return `${name} != ${value}`;
  if (column.type === 'date' && parseIsoDate(cell) !== value) return `${name} * 1 != ${value}`;
  return `${name} != ${quoteString(cell)}`;
}

/** The categories of a column that occur in some `lost` rows and in no kept one, each with those rows. */
function lostCategories(column: Column, lost: number[], kept: Int32Array) {
  const { values } = column;
  const rowsOf = Map.groupBy(lost, (row) => values[row]);
  for (let i = 0; i < kept.length && rowsOf.size > 0; i++) {
    // A measurement has no categories.
    if (!Number.isInteger(values[kept[i]])) return [];
    rowsOf.delete(values[kept[i]]);
  }
  return [...rowsOf].map(([value, rows]) => ({ column, value, rows }));
}

/** A condition that fails in every `lost` row and holds in every `kept` one, if a few categories of `columns` give one. */
export function conditionLeavingOut(
  dataset: Dataset,
  columns: Column[],
  lost: number[],
  kept: Int32Array,
): string | undefined {
  const categories = [...new Set(columns)].flatMap((column) => lostCategories(column, lost, kept));
  const left = new Set(lost);
  const parts: string[] = [];
  for (const { column, value, rows } of categories.sort((a, b) => b.rows.length - a.rows.length)) {
    if (!rows.some((row) => left.has(row))) continue;
    for (const row of rows) left.delete(row);
    const name = dataset.columns.includes(column) ? undefined : `(${column.name})`;
    if (parts.push(conditionWithout(column, value, name)) > MAX_VALUES) return undefined;
  }
  return left.size === 0 ? parts.join(' & ') : undefined;
}
