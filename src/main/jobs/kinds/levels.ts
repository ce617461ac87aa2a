import { levelCounts } from '@compute/data/summary';
import type { Column } from '@shared/data';

const MOST_LEVELS = 500;

export const run = (column: Column) => levelCounts(column).slice(0, MOST_LEVELS);
