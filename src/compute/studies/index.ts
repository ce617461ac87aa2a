import type { StudyKind } from '@shared/studies/index';
import { comparators } from './comparators/index';
import { diagnostics } from './diagnostics/index';
import { restrictions } from './restrictions/index';
import { robustness } from './robustness/index';
import { search } from './search/index';
import { sensitivity } from './sensitivity/index';
import { structure } from './structure/index';
import type { Study } from './study';
import { subgroups } from './subgroups/index';

export const STUDIES: { [Kind in StudyKind]: Study<Kind> } = {
  robustness,
  diagnostics,
  restrictions,
  search,
  comparators,
  sensitivity,
  structure,
  subgroups,
};
