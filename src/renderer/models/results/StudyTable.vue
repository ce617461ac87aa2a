<script setup lang="ts">
import { trueMinus } from '@shared/numbers';
import type { TableModel } from '@shared/table';

/** A table as it is exported, without its title and notes. */
defineProps<{
  table: TableModel;
  /** Heads the first column, where the table does not. */
  corner?: string;
  /** The column of figures, from 0, that the model itself uses. */
  inUse?: number;
}>();
</script>

<template>
  <div class="scroller" tabindex="0" role="group" :aria-label="table.title">
    <table class="ruled" :aria-label="table.title">
      <thead>
        <tr>
          <th
            v-for="({ text }, column) in table.header[0].cells"
            :key="column"
            scope="col"
            :class="{ number: column > 0 }"
          >
            {{ text || corner }}
            <div v-if="column - 1 === inUse" class="help">in use</div>
          </th>
        </tr>
      </thead>
      <tbody v-for="(rows, section) in table.sections" :key="section">
        <tr v-for="({ cells: [label, ...cells], attached }, row) in rows" :key="row" :class="{ attached }">
          <td v-if="attached" />
          <th v-else scope="row">{{ label.text }}</th>
          <td v-for="({ text, bold }, column) in cells" :key="column" class="number" :class="{ bold }">
            {{ trueMinus(text) }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroller {
  overflow-x: auto;
  container-type: inline-size;
}
.ruled :is(th, td):last-child {
  padding-right: 2px;
}
thead th {
  vertical-align: bottom;
}
tbody + tbody {
  border-top: 1px solid var(--line);
}
.ruled .attached td {
  padding-block: 0 var(--space-1);
  color: var(--text-2);
}
.bold {
  font-weight: 600;
}
@container (width < 480px) {
  .ruled {
    font-size: var(--text-sm);
  }
  .ruled .number {
    padding-inline: 6px 2px;
  }
}
</style>
