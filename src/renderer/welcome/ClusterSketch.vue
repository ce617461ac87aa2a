<script setup lang="ts">
/** An ornament: clusters of points about a fitted line, with one cluster left out. */
const CENTRES = [
  [48, 104],
  [118, 108],
  [178, 62],
  [246, 76],
  [316, 34],
];
const LEFT_OUT = 2;
const GOLDEN_ANGLE = 2.39996;

const clusters = CENTRES.map(([x, y], cluster) =>
  Array.from({ length: 9 + ((cluster * 3) % 5) }, (_, point) => {
    const angle = cluster + point * GOLDEN_ANGLE;
    const radius = 5.4 * Math.sqrt(point + 0.4);
    const across = 1.25 * radius * Math.cos(angle);
    return { cx: x + across, cy: y + 0.85 * radius * Math.sin(angle) - 0.2 * across };
  }),
);
</script>

<template>
  <svg viewBox="0 0 368 148" aria-hidden="true">
    <path class="axis" d="M.5 0v140.5h367" />
    <path v-for="tick in 7" :key="tick" class="axis" :d="`M${tick * 48 + 0.5} 141v4`" />
    <path class="band" d="M8 104Q184 74 360 14V52Q184 84 8 136Z" />
    <path class="fit" d="M8 120 360 33" />
    <ellipse
      class="ring"
      :cx="CENTRES[LEFT_OUT][0]"
      :cy="CENTRES[LEFT_OUT][1]"
      rx="30"
      ry="22"
      :transform="`rotate(-14 ${CENTRES[LEFT_OUT].join(' ')})`"
    />
    <g
      v-for="(points, cluster) in clusters"
      :key="cluster"
      :class="cluster === LEFT_OUT ? 'left-out' : 'kept'"
    >
      <circle v-for="(point, index) in points" :key="index" v-bind="point" r="2.2" />
    </g>
  </svg>
</template>

<style scoped>
svg {
  display: block;
  width: 100%;
  fill: none;
}
.axis {
  stroke: var(--line-strong);
}
.band {
  fill: var(--accent);
  opacity: 0.08;
}
.fit {
  stroke: var(--accent);
  stroke-width: 1.5;
}
.ring {
  stroke: var(--accent);
  stroke-dasharray: 2 3;
}
.kept {
  fill: var(--text-3);
  opacity: 0.75;
}
.left-out {
  fill: var(--surface);
  stroke: var(--accent);
  stroke-width: 1.2;
}
</style>
