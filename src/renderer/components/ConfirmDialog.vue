<script setup lang="ts">
import AppButton from './AppButton.vue';
import AppDialog from './AppDialog.vue';

defineProps<{ title: string; text: string; action: string }>();
const emit = defineEmits<{ confirm: []; close: [] }>();
</script>

<template>
  <AppDialog :title :description="text" @close="emit('close')">
    <template #footer>
      <AppButton data-autofocus @click="emit('close')">Cancel</AppButton>
      <AppButton variant="danger" @click="emit('confirm')">{{ action }}</AppButton>
    </template>
  </AppDialog>
</template>
