<template>
  <div class="pair">
    <div class="figures-side"><slot /></div>
    <div class="chart-side"><slot name="chart" /></div>
  </div>
</template>

<style scoped>
.pair {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-3) var(--space-5);
  align-items: start;
}
.figures-side {
  overflow-x: auto;
}
@container (width >= 820px) {
  .pair {
    grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  }
  /* Level with the table's first row. */
  .chart-side {
    padding-top: 29px;
  }
}
</style>
