<script setup lang="ts">
import { Hourglass } from '@lucide/vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import { useTimeout } from '@vueuse/core';

defineProps<{ title: string; text: string }>();
/** Most waits end sooner, and then nothing flickers. */
const long = useTimeout(500);
</script>

<template>
  <EmptyState v-if="long" :icon="Hourglass" :title :text />
</template>
