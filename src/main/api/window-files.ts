import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';
import type { Context } from 'hono';
import { getMimeType } from 'hono/utils/mime';
import { builtFile } from '../locations';

/** Serves the built window, and nothing outside its folder. */
export async function serveWindowFile(context: Context): Promise<Response> {
  const root = builtFile('renderer');
  const path = join(root, context.req.path === '/' ? 'index.html' : context.req.path);
  const contents = path.startsWith(root + sep) ? await readFile(path).catch(() => null) : null;
  if (!contents) return context.text('Not found', 404);
  return context.body(contents, 200, { 'Content-Type': getMimeType(path) ?? 'application/octet-stream' });
}
