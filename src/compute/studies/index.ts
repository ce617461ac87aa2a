import type { StudyKind } from '@shared/studies/index';
import { diagnostics } from './diagnostics';
import { search } from './search';
import type { Study } from './study';

export const STUDIES = { diagnostics, search } as { [Kind in StudyKind]: Study<Kind> };
