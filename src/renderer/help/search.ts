import type { Section } from './manual';

const MAX_FOUND = 30;
const LEAD = 40;
const EXCERPT = 150;

export interface Found extends Section {
  /** Plain and matching pieces in turn, starting with a plain one. */
  excerpt: string[];
}

function excerptOf(text: string, pattern: RegExp): string[] {
  const first = text.search(pattern);
  const start = first > LEAD ? text.lastIndexOf(' ', first - LEAD) + 1 : 0;
  const end = text.indexOf(' ', start + EXCERPT);
  const piece = end < 0 ? text.slice(start) : `${text.slice(start, end)}…`;
  return (start > 0 ? `…${piece}` : piece).split(pattern);
}

/** The sections that hold every word. A word in the heading, and the whole phrase, count most. */
export function searchManual(sections: Section[], query: string): Found[] {
  const words = query.toLowerCase().match(/\S+/g) ?? [];
  if (words.length === 0) return [];
  const pattern = new RegExp(
    `(${words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|')})`,
    'i',
  );

  function score(section: Section): number {
    const [heading, page, text] = [section.heading, section.pageTitle, section.text].map((each) =>
      each.toLowerCase(),
    );
    const weigh = (word: string): number =>
      10 * Number(heading.includes(word)) +
      2 * Number(page.includes(word)) +
      Math.log2(text.split(word).length);
    const scores = words.map(weigh);
    return scores.includes(0) ? 0 : scores.reduce((sum, each) => sum + each) + 2 * weigh(words.join(' '));
  }

  return sections
    .map((section) => ({ section, score: score(section) }))
    .filter((each) => each.score > 0)
    .sort((a, b) => b.score - a.score)
    .slice(0, MAX_FOUND)
    .map(({ section }) => ({ ...section, excerpt: excerptOf(section.text, pattern) }));
}
