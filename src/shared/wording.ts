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
