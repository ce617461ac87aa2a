<script setup lang="ts">
import { computed } from 'vue';
import DecimalFigure from './DecimalFigure.vue';
import { decimalsIn } from '@shared/print-estimate';

export interface Fact {
  name: string;
  value: string;
  note?: string;
}

/** `total` is ruled off below the other facts. */
const { facts, total = undefined } = defineProps<{ title: string; facts: Fact[]; total?: Fact }>();
const decimals = computed(() => Math.max(...facts.map(({ value }) => decimalsIn(value))));
</script>

<template>
  <section>
    <h3 class="eyebrow">{{ title }}</h3>
    <table class="ruled" :aria-label="title">
      <tbody
        v-for="(block, index) in total ? [facts, [total]] : [facts]"
        :key="index"
        :class="{ total: index > 0 }"
      >
        <tr v-for="{ name, value, note } in block" :key="name">
          <th scope="row">
            {{ name }} <span v-if="note" class="help">{{ note }}</span>
          </th>
          <td class="number"><DecimalFigure :text="value" :decimals /></td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
section {
  break-inside: avoid;
}
section:not(:last-child) {
  margin-bottom: var(--space-4);
}
h3 {
  margin-bottom: 6px;
}
.ruled tbody:first-child {
  border-top: 0;
}
.ruled :is(th, td) {
  padding: 4px 2px;
  vertical-align: baseline;
}
th {
  overflow-wrap: anywhere;
}
.total :is(th, td) {
  font-weight: 600;
}
</style>
