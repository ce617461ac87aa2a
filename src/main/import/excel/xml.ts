import { damaged } from './archive';

export interface Element {
  /** The opening tag, with its attributes. */
  tag: string;
  body: string;
}

const cached = (source: (name: string) => string) => {
  const patterns = new Map<string, RegExp>();
  return (name: string): RegExp =>
    patterns.get(name) ?? (patterns.set(name, new RegExp(source(name), 'g')).get(name) as RegExp);
};
const opening = cached((name) => `<((?:[\\w.-]+:)?${name})(?:\\s(?:[^<>"']|"[^<"]*"|'[^<']*')*)?/?>`);
const assignment = cached((name) => `[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);

/** The elements of a name, under any namespace prefix. None that is read from a workbook nests in itself. */
export function* elements(xml: string, name: string): Generator<Element, undefined> {
  const pattern = opening(name);
  for (let at = 0; ;) {
    pattern.lastIndex = at;
    const match = pattern.exec(xml);
    if (!match) return;
    const start = pattern.lastIndex;
    at = match[0].endsWith('/>') ? start : xml.indexOf(`</${match[1]}>`, start);
    if (at < 0) throw damaged();
    yield { tag: match[0], body: xml.slice(start, at) };
  }
}

export const first = (xml: string, name: string): Element | undefined => elements(xml, name).next().value;

export function attribute({ tag }: Element, name: string): string | undefined {
  const pattern = assignment(name);
  pattern.lastIndex = 0;
  const match = pattern.exec(tag);
  return match ? decode(match[1] ?? match[2]) : undefined;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ESCAPE = /&(amp|lt|gt|quot|apos);|&#(\d+|x[\da-fA-F]+);|_x([\da-fA-F]{4})_|<!\[CDATA\[([^]*?)\]\]>/g;

/** Undoes XML's escapes, and Excel's own `_x000D_`. */
export const decode = (text: string): string =>
  text.replace(ESCAPE, (_, entity?: string, point?: string, unit?: string, literal?: string) => {
    if (entity) return ENTITIES[entity];
    return literal ?? String.fromCodePoint(Math.min(0x10ffff, Number(point ? `0${point}` : `0x${unit}`)));
  });

/** A string's runs joined, without the phonetic guide that Japanese text carries. */
export function richText(xml: string): string {
  const guide = xml.search(/<(?:[\w.-]+:)?rPh[\s>]/);
  const runs = elements(guide < 0 ? xml : xml.slice(0, guide), 't');
  return Array.from(runs, ({ body }) => decode(body)).join('');
}
