// Columns of different kinds, such as regressions and a method with a table of its own, share no row and no note.
import { namesOf } from '@compute/inference/cross-validation/comparable';
import type { SpecifiedResult } from '@compute/methods/framework/publishing/columns';
import type { OwnTable } from '@compute/methods/framework/publishing/hooks';
import type { TableOptions } from '@compute/methods/framework/publishing/table-options';
import { NEW_TABLE } from '@shared/table';
import { BLANK } from '@shared/table-cells';
import type { Line } from './estimate-rows';
import { methodNote } from './method-note';
import { publishingOf } from './method-parts';

export const ownTableOf = (result: SpecifiedResult): OwnTable | undefined => publishingOf(result).table;

/** The kinds among these columns, each with its columns. Regressions are the kind `undefined`. */
export const kindsOf = (results: SpecifiedResult[]) => [...Map.groupBy(results, ownTableOf)];

/** A method's own table has no Yes/No rows, so it lists the terms that they would stand for. */
export const withoutBlocks = (options: TableOptions): TableOptions => ({
  ...options,
  blocks: [],
  collapsed: [],
});

/** A row of `some` columns as a row of `all`. */
export function spread(line: Line, some: SpecifiedResult[], all: SpecifiedResult[]): Line {
  const { cells, aside } = line;
  const places = all.map((result) => some.indexOf(result));
  return {
    ...line,
    cells: [cells[0], ...places.map((at) => (at < 0 ? BLANK : cells[at + 1]))],
    ...(aside && { aside: places.map((at) => aside[at] ?? BLANK) }),
  };
}

/** The title that a new table has does not suit one without a regression. */
export function titleFor(title: string, results: SpecifiedResult[]): string {
  const kinds = kindsOf(results);
  return (title === NEW_TABLE.title && kinds.length === 1 && kinds[0][0]?.title) || title;
}

/** A note for each kind, led by its columns if there are several kinds. */
export function methodNotes(panels: SpecifiedResult[][], options: TableOptions): string[] {
  const kinds = kindsOf(panels.flat());
  return kinds.map(([table, own]) => {
    const seconds = new Map([...options.seconds].filter(([result]) => own.includes(result)));
    const note = methodNote(
      panels
        .map((results) => results.filter((result) => own.includes(result)))
        .filter(({ length }) => length),
      { ...(table ? withoutBlocks(options) : options), seconds },
    );
    return kinds.length > 1 ? `${namesOf(own)}: ${note}` : note;
  });
}
