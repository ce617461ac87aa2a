import { useEventListener } from '@vueuse/core';
import { computed, ref, type Ref } from 'vue';

/** Browsers cap an element's height, and ten million rows are far above the cap. */
const TALLEST = 4_000_000;
const LINE_HEIGHT = 26;

/**
 * Vertical scrolling of content of any height. `offset` is the true position in the content; the scroll bar
 * stands for it in proportion, while the wheel and the keys still move by single pixels.
 */
export function useScaledScroll(
  scroller: Readonly<Ref<HTMLElement | null>>,
  contentHeight: () => number,
  viewHeight: () => number,
) {
  const position = ref(0);
  const height = computed(() => Math.min(TALLEST, contentHeight()));
  const farthest = computed(() => Math.max(0, contentHeight() - viewHeight()));
  const scale = computed(() => (contentHeight() > TALLEST ? farthest.value / (TALLEST - viewHeight()) : 1));
  const offset = computed(() => Math.round(Math.min(position.value, farthest.value)));
  let ownScrollTop = 0;

  function scrollTo(target: number): void {
    if (!scroller.value) return;
    position.value = Math.max(0, Math.min(farthest.value, target));
    scroller.value.scrollTop = position.value / scale.value;
    ownScrollTop = scroller.value.scrollTop;
  }

  useEventListener(scroller, 'scroll', () => {
    const top = scroller.value?.scrollTop ?? 0;
    if (top === ownScrollTop) return;
    ownScrollTop = top;
    const atEnd = top >= height.value - viewHeight() - 1;
    position.value = atEnd ? farthest.value : top * scale.value;
  });

  useEventListener(
    scroller,
    'wheel',
    (event) => {
      if (scale.value === 1 || event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT;
      scroller.value?.scrollBy(event.deltaX * unit, 0);
      scrollTo(offset.value + event.deltaY * unit);
    },
    { passive: false },
  );

  return { offset, height, scrollTo };
}
