<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';

const { align = 'start', width = 300 } = defineProps<{
  label: string;
  align?: 'start' | 'end';
  width?: number;
}>();
const open = defineModel<boolean>('open', { default: false });
</script>

<template>
  <PopoverRoot v-model:open="open">
    <PopoverTrigger as-child><slot name="trigger" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="floating popover"
        :align
        :side-offset="6"
        :collision-padding="8"
        :aria-label="label"
        :style="{ width: `${width}px` }"
      >
        <slot />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
