import type { StudyKind } from '@shared/studies/index';
import { comparators } from './comparators';
import { diagnostics } from './diagnostics';
import { restrictions } from './restrictions';
import { robustness } from './robustness-table';
import { search } from './search';
import { sensitivity } from './sensitivity-table';
import { structure } from './structure';
import type { Study } from './study';
import { subgroups } from './subgroups';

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
