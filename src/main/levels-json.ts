// A text column's levels as one JSON array, in pieces: millions of ids are longer than any one string can be.

const PIECE_LENGTH = 2 ** 20;
const LINE_FEED = 10;

/** Each piece is a line. JSON has no line break of its own, even inside a string. */
export function* levelsAsJson(levels: string[]): Generator<string> {
  let [start, opening] = [0, '['];
  for (let end = 1, length = 0; end < levels.length; end++) {
    length += levels[end - 1].length + 3;
    if (length < PIECE_LENGTH) continue;
    yield `${opening}${JSON.stringify(levels.slice(start, end)).slice(1, -1)}\n`;
    [start, opening, length] = [end, ',', 0];
  }
  yield opening + JSON.stringify(levels.slice(start)).slice(1);
}

export function levelsFromJson(bytes: Buffer): string[] {
  const levels: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const lineEnd = bytes.indexOf(LINE_FEED, start);
    const end = lineEnd < 0 ? bytes.length - 1 : lineEnd;
    for (const level of JSON.parse(`[${bytes.toString('utf8', start + 1, end)}]`) as string[])
      levels.push(level);
    start = end + 1;
  }
  return levels;
}
