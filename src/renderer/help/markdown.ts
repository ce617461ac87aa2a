import MarkdownIt, { type Token } from 'markdown-it';

/** An element of a page. The window builds its own elements from these, so no HTML text is ever inserted. */
export interface Block {
  tag: string;
  attributes: Partial<Record<string, string>>;
  children: (Block | string)[];
}

const markdown = new MarkdownIt({ html: false });

export const isHeading = ({ tag }: Block): boolean => /^h\d$/.test(tag);

export function textOf(node: Block | string): string {
  if (typeof node === 'string') return node;
  return node.children.map(textOf).join('') + (['td', 'th', 'li', 'p', 'pre'].includes(node.tag) ? ' ' : '');
}

export function descendants(node: Block | string): Block[] {
  return typeof node === 'string' ? [] : [node, ...node.children.flatMap(descendants)];
}

function leafOf({ type, tag, content }: Token, attributes: Block['attributes']): Block | string {
  if (type === 'text') return content;
  if (type === 'softbreak') return ' ';
  if (type === 'image') return { tag, attributes: { ...attributes, alt: content }, children: [] };
  const isCodeBlock = type === 'fence' || type === 'code_block';
  return { tag: isCodeBlock ? 'pre' : tag, attributes: {}, children: content ? [content] : [] };
}

/** Nests markdown-it's flat list of opening and closing tokens. Hidden ones are the paragraphs of tight lists. */
function nest(tokens: Token[]): Block['children'] {
  const root: Block['children'] = [];
  const open = [root];
  for (const token of tokens.filter(({ hidden }) => !hidden)) {
    const siblings = open[open.length - 1];
    const attributes = Object.fromEntries((token.attrs ?? []).map(([name, value]) => [name, String(value)]));
    if (token.type === 'inline') siblings.push(...nest(token.children ?? []));
    else if (token.nesting === 0) siblings.push(leafOf(token, attributes));
    else if (token.nesting < 0) open.pop();
    else {
      const block: Block = { tag: token.tag, attributes, children: [] };
      siblings.push(block);
      open.push(block.children);
    }
  }
  return root;
}

/** A page's top-level blocks. Headings get the anchors that GitHub gives them, so that links work in both. */
export function parsePage(source: string): Block[] {
  const blocks = nest(markdown.parse(source, {})).filter((node) => typeof node !== 'string');
  const seen = new Map<string, number>();
  for (const heading of blocks.filter(isHeading)) {
    const slug = textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
    const earlier = seen.get(slug) ?? 0;
    seen.set(slug, earlier + 1);
    heading.attributes.id = earlier > 0 ? `${slug}-${earlier}` : slug;
  }
  return blocks;
}

/** A link's target as a path from docs/, with its anchor: "models.md#terms", "../README.md". Null if it is external. */
export function resolveLink(from: string, href: string): string | null {
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(href)) return null;
  const { pathname, hash } = new URL(href, `https://manual.invalid/docs/${from}`);
  return decodeURIComponent(
    (pathname.startsWith('/docs/') ? pathname.slice('/docs/'.length) : `..${pathname}`) + hash,
  );
}
