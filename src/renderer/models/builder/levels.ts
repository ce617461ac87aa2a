import { call } from '@renderer/api/client';
import type { Choice } from '@renderer/components/choices';
import { useToasts } from '@renderer/stores/toasts';
import { countInWords } from '@shared/wording';
import { computedAsync } from '@vueuse/core';
import type { Ref } from 'vue';

/** A select takes strings, and JSON keeps the number 1 apart from the text "1". */
export const levelKey = (level: number | string): string => JSON.stringify(level);
export const levelOf = (key: string): number | string => JSON.parse(key) as number | string;

async function levelChoices(name: string | undefined): Promise<Choice<string>[]> {
  const levels = name === undefined ? [] : await call('data/levels', { name });
  return levels.flatMap(({ value, label, count }) => {
    if (value === null) return [];
    return [
      {
        value: levelKey(value),
        label: `${value}${label ? `: ${label}` : ''} (${countInWords(count, 'row')})`,
      },
    ];
  });
}

/** A variable's values as the options of a select. */
export function useLevelChoices(name: () => string | undefined): Ref<Choice<string>[]> {
  return computedAsync(() => levelChoices(name()), [], { onError: useToasts().fail });
}
