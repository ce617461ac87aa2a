import type { Prose, Reference } from './report';
import { listInWords } from './wording';

/** "Bell and McCaffrey (2002)", or the title of a work that has no authors here. */
export function citation({ authors, year, title }: Reference): string {
  return authors.length > 0 ? `${listInWords(authors)} (${year})` : `“${title}”`;
}

export const proseText = (prose: Prose): string =>
  prose.map((part) => (typeof part === 'string' ? part : citation(part))).join('');

export function referenceText(reference: Reference): string {
  const { authors, title, journal = 'Working paper' } = reference;
  return `${[...(authors.length > 0 ? [citation(reference)] : []), title, journal].join('. ')}.`;
}
