const LIST = new Intl.ListFormat('en-GB');

/** "a", "a and b", "a, b and c". */
export function listInWords(items: string[]): string {
  return LIST.format(items);
}

/** "1 row", "5,795 rows". */
export function countInWords(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}
