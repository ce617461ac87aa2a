<script setup lang="ts">
import { ref, watch } from 'vue';
import { useField } from './field';

/** Updated on leaving, so that a whole passage is one step of undo. */
const model = defineModel<string>({ required: true });
const field = useField();

const text = ref(model.value);
watch(model, (value) => (text.value = value));
</script>

<template>
  <textarea v-model="text" v-bind="field" class="control" @change="model = text" />
</template>

<style scoped>
textarea {
  min-height: 108px;
  max-height: 50vh;
}
</style>
