import { numberColumn, textColumn } from '@compute/data/columns';
import type { Dataset, Panel } from '@shared/data';

type Values = ArrayLike<number | string | null>;

/** A dataset from plain arrays. Null is missing, and an array with any string is text. */
export function datasetOf(data: Record<string, Values>, panel?: Panel): Dataset {
  const columns = Object.entries(data).map(([name, values]) => {
    const cells = Array.from(values);
    return cells.some((cell) => typeof cell === 'string')
      ? textColumn(name, cells as (string | null)[])
      : numberColumn(name, cells.map((cell) => cell ?? NaN) as number[]);
  });
  return { rows: columns[0]?.values.length ?? 0, columns, ...(panel && { panel }) };
}
