import { Hono, type MiddlewareHandler } from 'hono';
import { type ApiCall, apiInputs } from '@contract/api';
import { toProblem, UserError } from '@shared/errors';
import type { Session } from '../session/session';
import { validate } from '../validation';
import { dispatch } from './dispatch';
import { eventStream } from './event-stream';
import { holdUpload, openUpload } from './upload';
import { serveWindowFile } from './window-files';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // ECharts and reka-ui set styles inline.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const addHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  context.header('Content-Security-Policy', CONTENT_SECURITY_POLICY);
  context.header('X-Content-Type-Options', 'nosniff');
  context.header('Referrer-Policy', 'no-referrer');
  context.header('Cache-Control', 'no-store');
};

function statusOf({ code }: { code: string }) {
  if (code === 'internal') return 500;
  return code === 'stale-revision' ? 409 : 400;
}

/** The whole app as one Fetch-style handler. `guard` stands before everything under `/api/`. */
export function createHandler(session: Session, guard?: MiddlewareHandler): Hono['fetch'] {
  const app = new Hono();
  app.use(addHeaders);
  if (guard) app.use('/api/*', guard);

  for (const call of Object.keys(apiInputs) as ApiCall[]) {
    app.post(`/api/${call}`, async (context) => {
      const body = await context.req.json<unknown>().catch(() => {
        throw new UserError('invalid', `The request to ${call} is not JSON.`);
      });
      const input = validate(apiInputs[call], body, `The request to ${call} is not valid.`);
      return Response.json(await dispatch(session, call, input, context.req.query('dataset')));
    });
  }
  app.get('/api/events', () => eventStream(session));
  app.post('/api/upload', async ({ req }) =>
    Response.json(await openUpload(session, req.query('name') ?? '', req.raw.body)),
  );
  app.post('/api/hold', async ({ req }) =>
    Response.json(await holdUpload(session, req.query('name') ?? '', req.raw.body)),
  );
  app.all('/api/*', (context) =>
    context.json({ error: { code: 'not-found', message: `There is no call ${context.req.path}.` } }, 404),
  );
  app.get('*', serveWindowFile);

  app.onError((error, context) => {
    if (!(error instanceof UserError)) console.error(error);
    const problem = toProblem(error);
    return context.json({ error: problem }, statusOf(problem));
  });
  return app.fetch;
}
