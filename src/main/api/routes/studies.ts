import { exportTable } from '@main/export/index';
import type { ApiInput } from '@shared/api';
import { UserError } from '@shared/errors';
import { STUDY_SCHEMAS, type StudyKind, type StudyOptions } from '@shared/studies/index';
import type { z } from 'zod';
import { studyJob, studyTable } from '../../project/study-job';
import type { Session } from '../../session/session';
import { validate } from '../../validation';
import type { Handlers } from '../handlers';
import { savePath } from '../save-path';

/** Waits for the model first, so that the study is of the current data and of a model that can be estimated. */
async function runStudy({ id, kind, options }: ApiInput<'studies/run'>, { workspace, activities }: Session) {
  const { estimated, failed } = await workspace.models.settled(() => [id]);
  if (failed.length > 0) throw UserError.from(failed[0].error);
  if (estimated.length === 0) throw new UserError('no-model', 'That model is no longer in the project.');
  const model = estimated[0].spec;
  const schema: z.ZodType<StudyOptions[StudyKind]> = STUDY_SCHEMAS[kind];
  const job = studyJob(
    model,
    kind,
    validate(schema, options, 'These options cannot be used.'),
    workspace.data.prepared,
  );
  const outcome =
    (await workspace.cache.stored(job)) ??
    (await activities.run(`study:${kind}`, 'Preparing', (progress) => workspace.cache.obtain(job, progress)));
  return { model, outcome };
}

export const studyRoutes: Handlers<'studies'> = {
  'studies/run': async (input, session) => (await runStudy(input, session)).outcome,
  'studies/export': async ({ format, path: chosen, ...input }, session) => {
    const { model, outcome } = await runStudy(input, session);
    const path = savePath(chosen, format);
    await exportTable(studyTable(input.kind, outcome, model), format, path);
    return { path };
  },
};
