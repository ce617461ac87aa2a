// Made on first use: a thread's first `Intl` object slows its start.
let list: Intl.ListFormat | undefined;

/** "a", "a and b", "a, b and c". */
export function listInWords(items: string[]): string {
  list ??= new Intl.ListFormat('en-GB');
  return list.format(items);
}

/** "1 row", "5,795 rows". */
export function countInWords(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "350 MB", "2 GB", "21.5 GB". */
export function bytesInWords(bytes: number): string {
  const [size, unit] = bytes < 999.5e6 ? [bytes / 1e6, 'MB'] : [bytes / 1e9, 'GB'];
  return `${Number(size.toPrecision(3)).toLocaleString('en-US')} ${unit}`;
}
