import { timingSafeEqual } from 'node:crypto';
import type { MiddlewareHandler } from 'hono';

function sameSecret(given: string, expected: string): boolean {
  const [a, b] = [Buffer.from(given), Buffer.from(expected)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/**
 * Admits only the app's own window. The token stops other users of the machine, the Host check stops DNS
 * rebinding, and the Origin check stops other pages in the same browser.
 */
export function createGuard(token: string, port: () => number): MiddlewareHandler {
  return async (context, next) => {
    const { host = '', origin, authorization = '' } = context.req.header();
    const ownHosts = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${port()}`).host);
    if (!ownHosts.includes(host) || (origin !== undefined && origin !== `http://${host}`)) {
      const message = 'Clusterwise answers only its own window. Open the address that it printed.';
      return context.json({ error: { code: 'forbidden', message } }, 403);
    }
    if (!sameSecret(authorization, `Bearer ${token}`)) {
      const message = 'This window lacks the current token. Open the whole address that Clusterwise printed.';
      return context.json({ error: { code: 'unauthorised', message } }, 401);
    }
    return next();
  };
}
