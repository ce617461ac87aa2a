<script setup lang="ts">
import { Check } from '@lucide/vue';
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuSeparator,
  DropdownMenuTrigger,
} from 'reka-ui';
import type { MenuEntry } from './choices';

const { align = 'start' } = defineProps<{ items: readonly MenuEntry[]; align?: 'start' | 'end' }>();
const open = defineModel<boolean>('open', { default: false });
</script>

<template>
  <DropdownMenuRoot v-model:open="open" :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal>
      <DropdownMenuContent class="floating option-list" :align :side-offset="4" :collision-padding="8">
        <template v-for="(item, index) in items" :key="index">
          <DropdownMenuSeparator v-if="item === 'separator'" class="option-separator" />
          <DropdownMenuItem
            v-else
            class="option"
            :class="{ danger: item.danger }"
            :disabled="item.disabled"
            :role="item.checked === undefined ? 'menuitem' : 'menuitemcheckbox'"
            :aria-checked="item.checked"
            @select="item.run()"
          >
            <component :is="item.icon" v-if="item.icon" :size="14" :class="{ muted: !item.danger }" />
            <span class="grow truncate">{{ item.label }}</span>
            <span v-if="item.hint" class="help hint truncate" aria-hidden="true">{{ item.hint }}</span>
            <Check v-if="item.checked" :size="14" />
          </DropdownMenuItem>
        </template>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>

<style scoped>
.hint {
  max-width: 180px;
  margin-left: var(--space-4);
}
</style>
