import { call } from '@renderer/api/client';
import { useToasts } from '@renderer/stores/toasts';
import type { Cell } from '@shared/data';
import { toProblem } from '@shared/errors';
import type { GridView } from '@shared/explore';
import { shallowReactive, watch } from 'vue';
import { decimalsFor } from '../cells';

const BLOCK_ROWS = 200;
const MAX_BLOCKS = 2000;

export interface View {
  version: string;
  arrangement?: GridView;
  firstRow: number;
  lastRow: number;
  names: string[];
}

const contentsOf = ({ version, arrangement }: View): string => JSON.stringify([version, arrangement]);

/** Fetches the cells in view, a block at a time and one request at a time, so fast scrolling builds no queue. */
export function useCellCache(view: () => View) {
  const blocks = shallowReactive(new Map<string, Cell[]>());
  const sourceRows = shallowReactive(new Map<number, number[]>());
  /** Only ever rises, so that a column does not shift as it scrolls. */
  const decimals = shallowReactive(new Map<string, number>());
  const keyOf = (block: number, name: string): string => `${block}:${name}`;
  let fetching = false;

  function nextMissing(): { block: number; columns: string[] } | undefined {
    const { firstRow, lastRow, names } = view();
    for (let block = Math.floor(firstRow / BLOCK_ROWS); block * BLOCK_ROWS <= lastRow; block++) {
      const columns = names.filter((name) => !blocks.has(keyOf(block, name)));
      if (columns.length) return { block, columns };
    }
  }

  /** False if the data or its arrangement changed meanwhile: the new one then starts its own fetch. */
  async function fetchBlock(block: number, columns: string[]): Promise<boolean> {
    const asked = view();
    const answer = await call('data/rows', {
      start: block * BLOCK_ROWS,
      count: BLOCK_ROWS,
      columns,
      view: asked.arrangement,
    });
    if (answer.version !== view().version || contentsOf(asked) !== contentsOf(view())) return false;
    if (blocks.size > MAX_BLOCKS) [blocks, sourceRows].forEach((map) => map.clear());
    if (answer.rows) sourceRows.set(block, answer.rows);
    columns.forEach((name, index) => {
      blocks.set(keyOf(block, name), answer.columns[index]);
      decimals.set(name, Math.max(decimals.get(name) ?? 0, decimalsFor(answer.columns[index])));
    });
    return true;
  }

  async function fill(): Promise<void> {
    const missing = !fetching && nextMissing();
    if (!missing) return;
    const contents = contentsOf(view());
    fetching = true;
    const stored = await fetchBlock(missing.block, missing.columns).catch((error: unknown) => {
      // A variable that has just been deleted is no fault.
      if (toProblem(error).code !== 'unknown-variable') useToasts().fail(error);
      return false;
    });
    fetching = false;
    if (stored || contents !== contentsOf(view())) await fill();
  }

  watch(
    view,
    (now, before) => {
      if (!before || contentsOf(now) !== contentsOf(before))
        [blocks, sourceRows, decimals].forEach((map) => map.clear());
      void fill();
    },
    { immediate: true },
  );

  return {
    /** Undefined until it has arrived. */
    cellAt: (row: number, name: string): Cell | undefined =>
      blocks.get(keyOf(Math.floor(row / BLOCK_ROWS), name))?.[row % BLOCK_ROWS],
    sourceRow: (row: number): number | undefined =>
      view().arrangement ? sourceRows.get(Math.floor(row / BLOCK_ROWS))?.[row % BLOCK_ROWS] : row,
    decimalsOf: (name: string): number => decimals.get(name) ?? 0,
  };
}
