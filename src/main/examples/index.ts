import type { Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ProjectDocument } from '@contract/project';
import type { ExampleInfo } from '@contract/state';
import { baskets } from './baskets';
import { careers } from './careers';
import { crashes } from './crashes';
import { feedback } from './feedback';
import { gapminder } from './gapminder';
import { rollout } from './rollout';
import { schools } from './schools';
import { villages } from './villages';

const ALL = [gapminder, schools, rollout, crashes, careers, feedback, villages, baskets];

export const EXAMPLES: ExampleInfo[] = ALL.map(({ info }) => info);

export function loadExample(id: string): { name: string; dataset: Dataset; document: ProjectDocument } {
  const example = ALL.find(({ info }) => info.id === id);
  if (example) return { name: example.info.title, ...example.build() };
  const ids = EXAMPLES.map((info) => info.id).join(', ');
  throw new UserError('unknown-example', `There is no example "${id}". Choose one of: ${ids}.`);
}
