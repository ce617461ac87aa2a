import type { Prose, Reference } from './report';
import { listInWords } from './wording';

/** Such as "Bell and McCaffrey (2002)". */
const citation = ({ authors, year }: Reference): string => `${listInWords(authors)} (${year})`;

export const proseText = (prose: Prose): string =>
  prose.map((part) => (typeof part === 'string' ? part : citation(part))).join('');

export function referenceText(reference: Reference): string {
  const { title, journal = 'Working paper' } = reference;
  return `${citation(reference)}. ${title}. ${journal}.`;
}
