import type { StudyKind } from '@shared/studies/index';
import type { Study } from './study';

export const STUDIES = {} as { [Kind in StudyKind]: Study<Kind> };
