// `npm run icons`: draws the installers' icons from the window's mark.
import { readFileSync, writeFileSync } from 'node:fs';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { inRoot } from './setup.mjs';

const PIXELS = 1024;
/** The mark is 32 units wide. macOS expects an icon to fill 824 of its 1024 pixels. */
const MARGINS = { 'icon.png': 0, 'icon-mac.png': (32 * 100) / 824 };

await initWasm(readFileSync(inRoot('node_modules/@resvg/resvg-wasm/index_bg.wasm')));
const mark = readFileSync(inRoot('src/renderer/mark.svg'), 'utf8');

for (const [name, margin] of Object.entries(MARGINS)) {
  const side = 32 + 2 * margin;
  const svg = mark.replace(/viewBox="[^"]*"/, `viewBox="${-margin} ${-margin} ${side} ${side}"`);
  const image = new Resvg(svg, { fitTo: { mode: 'width', value: PIXELS } }).render();
  writeFileSync(inRoot('resources', name), image.asPng());
}
