<script setup lang="ts">
import { h, type VNodeChild } from 'vue';
import HelpLink from './HelpLink.vue';
import { isHeading, resolveLink, type Block } from './markdown';
import { imageUrls, manual } from './pages';

const { path } = defineProps<{ path: string }>();

/** A link to a file of the source tree leads nowhere in the app, and is left as text. */
function link(href: string, content: VNodeChild[]): VNodeChild {
  const address = resolveLink(path, href);
  if (address === null)
    return h('a', { href, target: '_blank', rel: 'noopener noreferrer', title: href }, content);
  return manual.pages.has(address.split('#')[0]) ? h(HelpLink, { address }, () => content) : content;
}

function draw(node: Block | string): VNodeChild {
  if (typeof node === 'string') return node;
  const { tag, attributes } = node;
  const content = node.children.map(draw);
  if (tag === 'a') return link(attributes.href ?? '', content);
  if (tag === 'img') {
    const src = imageUrls[resolveLink(path, attributes.src ?? '') ?? ''];
    return src ? h(tag, { src, alt: attributes.alt }) : attributes.alt;
  }
  // What scrolls sideways must be within the keyboard's reach.
  if (tag === 'table') return h('div', { class: 'table', tabindex: 0 }, h(tag, content));
  if (tag === 'pre') return h(tag, { tabindex: 0 }, h('code', content));
  // The window's own title is the first level.
  if (isHeading(node))
    return h(`h${Math.min(6, Number(tag[1]) + 1)}`, { 'data-anchor': attributes.id }, content);
  return h(tag, attributes, content);
}

const PageBody = () => manual.pages.get(path)?.map(draw);
</script>

<template>
  <article class="manual-page"><PageBody /></article>
</template>

<style>
/* Not scoped: the elements are made by a function. */
.manual-page {
  font-size: var(--reading-size);
  line-height: 1.6;
  overflow-wrap: break-word;

  > * + * {
    margin-top: 0.85em;
  }
  h2 {
    font: 500 1.85em / 1.2 var(--font-serif);
    letter-spacing: -0.015em;
  }
  h3 {
    margin-top: 1.7em;
    font: 560 1.35em / 1.25 var(--font-serif);
  }
  :is(h4, h5) {
    margin-top: 1.6em;
  }
  :is(h3, h4, h5) + :is(p, ul, ol) {
    margin-top: 0.5em;
  }
  [data-anchor] {
    outline: none;
    scroll-margin-top: var(--space-4);
  }
  strong {
    font-weight: 600;
  }
  a {
    color: var(--accent);
    text-decoration-color: var(--accent-line);
    text-underline-offset: 3px;
  }
  a:hover {
    text-decoration-color: currentColor;
  }
  a[target]::after {
    content: '\a0↗' / ' (opens outside)';
  }
  :is(ul, ol) {
    padding-left: 1.4em;
    list-style: revert;
  }
  li + li,
  li > :is(p, ul, ol, pre) {
    margin-top: 0.35em;
  }
  ::marker {
    color: var(--text-3);
  }
  code {
    padding: 0.1em 0.3em;
    border-radius: var(--radius-sm);
    background: var(--hover);
    font-size: 0.88em;
    box-decoration-break: clone;
  }
  pre {
    margin-bottom: 0;
    padding: 10px var(--space-3);
    overflow-x: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--canvas);
    font: inherit;
    line-height: 1.5;
  }
  pre code {
    padding: 0;
    background: none;
  }
  blockquote {
    margin-inline: 0;
    padding-left: var(--space-3);
    border-left: 2px solid var(--accent-line);
    color: var(--text-2);
  }
  img {
    max-width: 100%;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
  .table {
    margin-block: 1.1em;
    overflow-x: auto;
  }
  table {
    width: 100%;
    border-block: 1px solid var(--rule);
    border-collapse: collapse;
    font-size: 0.92em;
    line-height: 1.5;
  }
  :is(th, td) {
    padding: 6px var(--space-3) 6px 0;
    text-align: left;
    vertical-align: baseline;
  }
  :is(th, td):last-child {
    padding-right: 0;
  }
  th {
    border-bottom: 1px solid var(--line-strong);
    color: var(--text-2);
    font-weight: 600;
  }
  tr + tr {
    border-top: 1px solid var(--line);
  }
}
</style>
