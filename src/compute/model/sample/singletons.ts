import { countLevels, sortRows, type Grouping } from '@compute/data/grouping';

/**
 * Clears `keep` for the rows of each level that has no more rows than its effect has `parameters` in a level, until
 * none is left. Returns how many.
 */
export function dropSingletons(effects: Grouping[], keep: Uint8Array, parameters: number[] = []): number {
  const counts = effects.map((effect) => countLevels(effect, keep));
  if (parameters.some((count) => count > 1)) return dropSmallLevels(effects, keep, counts, parameters);
  if (!counts.some((levels) => levels.includes(1))) return 0;

  // Each level keeps the exclusive-or of its rows' numbers. When one row is left, that is its number, so a chain of
  // singletons is dropped in linear time.
  const survivors = effects.map(({ codes, ids }) => {
    const rows = new Int32Array(ids.length);
    for (let row = 0; row < codes.length; row++) if (keep[row]) rows[codes[row]] ^= row;
    return rows;
  });
  const pending: number[] = [];
  counts.forEach((levels, e) =>
    levels.forEach((count, level) => count === 1 && pending.push(survivors[e][level])),
  );

  let dropped = 0;
  for (let row = pending.pop(); row !== undefined; row = pending.pop()) {
    if (!keep[row]) continue;
    keep[row] = 0;
    dropped++;
    for (let e = 0; e < effects.length; e++) {
      const level = effects[e].codes[row];
      survivors[e][level] ^= row;
      if (--counts[e][level] === 1) pending.push(survivors[e][level]);
    }
  }
  return dropped;
}

function dropSmallLevels(
  effects: Grouping[],
  keep: Uint8Array,
  counts: Int32Array[],
  parameters: number[],
): number {
  const pending: [effect: number, level: number][] = [];
  counts.forEach((levels, e) =>
    levels.forEach((count, level) => count > 0 && count <= parameters[e] && pending.push([e, level])),
  );
  if (pending.length === 0) return 0;
  const members = effects.map((effect, e) => {
    const starts = new Int32Array(counts[e].length + 1);
    counts[e].forEach((count, level) => (starts[level + 1] = starts[level] + count));
    return { rows: sortRows(effect, keep), starts };
  });
  let dropped = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { rows, starts } = members[next[0]];
    for (const row of rows.subarray(starts[next[1]], starts[next[1] + 1])) {
      if (!keep[row]) continue;
      keep[row] = 0;
      dropped++;
      effects.forEach(
        ({ codes }, e) => --counts[e][codes[row]] === parameters[e] && pending.push([e, codes[row]]),
      );
    }
  }
  return dropped;
}
