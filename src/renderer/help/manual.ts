import { descendants, isHeading, parsePage, resolveLink, textOf, type Block } from './markdown';

export const INDEX = 'README.md';

/** The text under one heading. */
export interface Section {
  address: string;
  heading: string;
  pageTitle: string;
  text: string;
}

export interface ContentsGroup {
  title: string;
  links: { address: string; title: string; summary: string }[];
}

export interface Manual {
  /** By path from docs/. */
  pages: Map<string, Block[]>;
  contents: ContentsGroup[];
  sections: Section[];
}

/** Each heading with the blocks up to the next. */
function splitAtHeadings(blocks: Block[]): { heading: Block; body: Block[] }[] {
  const parts: { heading: Block; body: Block[] }[] = [];
  for (const block of blocks) {
    if (isHeading(block)) parts.push({ heading: block, body: [] });
    else parts.at(-1)?.body.push(block);
  }
  return parts;
}

function sectionsOf(path: string, blocks: Block[]): Section[] {
  return splitAtHeadings(blocks).map(({ heading, body }, index, parts) => ({
    address: index === 0 ? path : `${path}#${heading.attributes.id}`,
    heading: textOf(heading),
    pageTitle: textOf(parts[0].heading),
    text: body.map(textOf).join('').replace(/\s+/g, ' '),
  }));
}

/** In the index a heading is a group, and a list item is a link to a page, then a few words on it. */
function contentsOf(pages: Manual['pages']): ContentsGroup[] {
  function linkIn(item: Block): ContentsGroup['links'] {
    const link = descendants(item).find(({ tag }) => tag === 'a');
    const address = link && resolveLink(INDEX, link.attributes.href ?? '');
    if (!address || !pages.has(address.split('#')[0])) return [];
    const title = textOf(link);
    const summary = textOf(item)
      .replace(title, '')
      .replace(/^[\s:,.–—-]+/, '')
      .trim();
    return [{ address, title, summary: summary.charAt(0).toUpperCase() + summary.slice(1) }];
  }
  return splitAtHeadings(pages.get(INDEX) ?? [])
    .map(({ heading, body }) => ({
      title: textOf(heading),
      links: body
        .flatMap(descendants)
        .filter(({ tag }) => tag === 'li')
        .flatMap(linkIn),
    }))
    .filter(({ links }) => links.length > 0);
}

export function readManual(sources: Record<string, string>): Manual {
  const pages = new Map(Object.entries(sources).map(([path, source]) => [path, parsePage(source)]));
  const sections = [...pages].flatMap(([path, blocks]) => (path === INDEX ? [] : sectionsOf(path, blocks)));
  return { pages, contents: contentsOf(pages), sections };
}
