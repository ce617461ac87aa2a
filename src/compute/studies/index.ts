import type { StudyKind } from '@shared/studies/index';
import { search } from './search';
import type { Study } from './study';

export const STUDIES = { search } as { [Kind in StudyKind]: Study<Kind> };
