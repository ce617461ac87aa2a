import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, sep, win32 } from 'node:path';
import { toProblem, UserError } from '@shared/errors';
import type { AppState } from '@shared/state';
import { explainFileError } from '../file-errors';
import { fileKind } from '../project/contents';
import type { Session } from '../session/session';

/** Opens a file that was dropped on a browser, which gives its name and contents but not its place. */
export async function openUpload(
  session: Session,
  givenName: string,
  body: Request['body'],
): Promise<AppState> {
  // The Windows rules cut at both kinds of slash.
  const name = win32.basename(givenName);
  if (/^\.*$/.test(name)) throw new UserError('invalid', 'The dropped file has no name. Use Open instead.');
  if (fileKind(name) === 'analysis') {
    throw new UserError(
      'invalid',
      `A browser does not tell where ${name} is, so its data cannot be found. Use Open instead.`,
    );
  }
  const folder = await mkdtemp(join(tmpdir(), 'clusterwise-'));
  try {
    const path = join(folder, name);
    await writeFile(path, (body as AsyncIterable<Uint8Array> | null) ?? '');
    return await session.openTemporary(path);
  } catch (error) {
    const problem = toProblem(explainFileError(error, 'write', name));
    throw UserError.from({ ...problem, message: problem.message.replaceAll(folder + sep, '') });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
