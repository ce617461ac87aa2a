/** "a", "a and b", "a, b and c". */
export function listInWords(items: string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

/** For a list of any length: "a, b, c, d and 3 more". */
export function briefList(items: string[], most = 4): string {
  return listInWords(
    items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items,
  );
}

/** The first use of a locale takes tens of milliseconds, and every fit words its sizes. */
const withCommas = (count: number): string =>
  Number.isSafeInteger(count)
    ? String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')
    : count.toLocaleString('en-US');

/** "1 row", "5,795 rows". */
export function countInWords(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** "350 MB", "2 GB", "21.5 GB". */
export function bytesInWords(bytes: number): string {
  const [size, unit] = bytes < 999.5e6 ? [bytes / 1e6, 'MB'] : [bytes / 1e9, 'GB'];
  return `${Number(size.toPrecision(3)).toLocaleString('en-US')} ${unit}`;
}
