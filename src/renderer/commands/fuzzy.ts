import { distance } from 'fastest-levenshtein';

export interface Searchable {
  title: string;
  keywords?: string;
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Whether the letters can be had from the starts of words in order, as "nm" or "dupmod". */
function abbreviates(letters: string, words: string[]): boolean {
  if (!letters) return true;
  return words.some((word, index) => {
    let shared = 0;
    while (shared < letters.length && word[shared] === letters[shared]) shared++;
    return shared > 0 && abbreviates(letters.slice(shared), words.slice(index + 1));
  });
}

function scoreWord(typed: string, title: string[], keywords: string[]): number {
  if (title.includes(typed)) return 10;
  if (title.some((word) => word.startsWith(typed))) return 8;
  if (keywords.some((word) => word.startsWith(typed))) return 5;
  if (title.some((word) => word.includes(typed))) return 4;
  if (typed.length <= 8 && abbreviates(typed, title.slice(0, 8))) return 3;
  const slips = typed.length > 6 ? 2 : 1;
  return typed.length > 3 && title.some((word) => distance(word, typed) <= slips) ? 2 : 0;
}

/** Zero unless every word of the query is found. Of equal matches, the shorter title scores higher. */
function matchScore(query: string, { title, keywords = '' }: Searchable): number {
  const [titleWords, otherWords] = [wordsOf(title), wordsOf(keywords)];
  const scores = wordsOf(query).map((typed) => scoreWord(typed, titleWords, otherWords));
  if (scores.length === 0 || scores.includes(0)) return 0;
  return scores.reduce((sum, score) => sum + score) / scores.length + 1 / (1 + title.length);
}

/** The best matches of each group, with the groups in the order of their best. `weight` sets an entry back. */
export function bestMatches<Entry extends Searchable & { group: string; weight?: number }>(
  query: string,
  entries: Entry[],
  perGroup: number,
): [group: string, entries: Entry[]][] {
  const ranked = entries
    .map((entry) => ({ entry, score: matchScore(query, entry) * (entry.weight ?? 1) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ entry }) => entry);
  return [...Map.groupBy(ranked, ({ group }) => group)].map(([group, found]) => [
    group,
    found.slice(0, perGroup),
  ]);
}
