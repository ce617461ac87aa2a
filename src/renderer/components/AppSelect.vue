<script setup lang="ts" generic="Value extends string">
import { Check, ChevronDown } from '@lucide/vue';
import {
  SelectContent,
  SelectItem,
  SelectItemIndicator,
  SelectItemText,
  SelectPortal,
  SelectRoot,
  SelectTrigger,
  SelectViewport,
} from 'reka-ui';
import { computed } from 'vue';
import type { Choice } from './choices';
import { useField } from './field';

defineOptions({ inheritAttrs: false });
const { options, placeholder = 'Choose…' } = defineProps<{
  options: readonly Choice<Value>[];
  placeholder?: string;
}>();
const model = defineModel<Value>();
const field = useField();
const chosen = computed(() => options.find((option) => option.value === model.value));
</script>

<template>
  <SelectRoot v-model="model">
    <SelectTrigger class="control" v-bind="{ ...field, ...$attrs }">
      <span class="grow truncate" :class="{ muted: !chosen }">{{ chosen?.label ?? placeholder }}</span>
      <ChevronDown :size="14" class="muted" />
    </SelectTrigger>
    <SelectPortal>
      <SelectContent
        class="floating option-list"
        position="popper"
        :side-offset="4"
        :collision-padding="8"
        :style="{ minWidth: 'var(--reka-select-trigger-width)' }"
      >
        <SelectViewport>
          <SelectItem
            v-for="option in options"
            :key="option.value"
            class="option"
            :value="option.value"
            :disabled="option.disabled"
          >
            <div class="grow">
              <SelectItemText>{{ option.label }}</SelectItemText>
              <p v-if="option.help" class="help">{{ option.help }}</p>
            </div>
            <SelectItemIndicator as-child><Check :size="14" /></SelectItemIndicator>
          </SelectItem>
        </SelectViewport>
      </SelectContent>
    </SelectPortal>
  </SelectRoot>
</template>
