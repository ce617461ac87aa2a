<script setup lang="ts">
/** A null fraction is work of unknown length. */
defineProps<{ fraction: number | null; label: string }>();
</script>

<template>
  <div
    class="progress"
    role="progressbar"
    :aria-label="label"
    :aria-valuenow="fraction === null ? undefined : Math.round(100 * fraction)"
  >
    <div
      class="bar"
      :class="{ endless: fraction === null }"
      :style="{ width: `${100 * (fraction ?? 0.3)}%` }"
    />
  </div>
</template>

<style scoped>
.progress {
  height: 3px;
  overflow: hidden;
  border-radius: 2px;
  background: var(--line-strong);
}
.bar {
  height: 100%;
  border-radius: inherit;
  background: var(--accent);
  transition: width var(--quick);
}
.endless {
  animation: sweep 1.1s ease-in-out infinite;
}
@keyframes sweep {
  from {
    translate: -100%;
  }
  to {
    translate: 340%;
  }
}
</style>
