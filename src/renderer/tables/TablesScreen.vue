<script setup lang="ts">
import { FileText } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { computed } from 'vue';
import { addDescriptiveTable, addTable, currentTable } from './actions';
import TableEditor from './TableEditor.vue';

const project = useProject();
const navigation = useNavigation();
const spec = computed(currentTable);
const hasModels = computed(() => project.document.models.length > 0);

function describeData(): void {
  const existing = project.document.tables.find(({ descriptive }) => descriptive);
  if (existing) navigation.tableId = existing.id;
  else addDescriptiveTable('summary');
}
</script>

<template>
  <TableEditor v-if="spec && (hasModels || spec.descriptive)" :spec />
  <div v-else class="pane">
    <EmptyState
      v-if="hasModels"
      :icon="FileText"
      title="No table yet"
      text="A table sets your models side by side, ready for LaTeX or Word."
    >
      <AppButton variant="primary" @click="addTable()">Make a table</AppButton>
    </EmptyState>
    <EmptyState
      v-else
      :icon="FileText"
      title="No models to tabulate yet"
      text="Each model becomes a column of the table, ready for LaTeX or Word."
    >
      <AppButton variant="primary" @click="navigation.screen = 'models'">Go to Models</AppButton>
      <AppButton @click="describeData">Describe the data</AppButton>
    </EmptyState>
  </div>
</template>
