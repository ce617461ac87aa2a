<script setup lang="ts">
import { useHelp } from '@renderer/stores/help';

defineProps<{ address: string }>();
const help = useHelp();
</script>

<template>
  <a :href="`#${address}`" @click.prevent="help.show(address)"><slot /></a>
</template>
