import { useEventListener, useMutationObserver } from '@vueuse/core';

const PANES = '.top-bar, main .pane, main .start, .help-panel';

const BESIDE_DIALOG = '.help-panel:not(.wide)';

export const dialogIsOpen = (): boolean => document.querySelector('.dialog') !== null;

/** Focuses an element that need not be a control, so that Tab goes on from there. */
export function focusPlace(element: HTMLElement): void {
  if (element.tabIndex < 0 && !element.hasAttribute('tabindex')) {
    element.tabIndex = -1;
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

/** The start of the screen, past the top bar. */
export function focusScreen(): void {
  const start =
    document.querySelector<HTMLElement>('main :is(.pane, .start)') ?? document.querySelector('main');
  if (start) focusPlace(start);
}

export function movePane(step: 1 | -1): void {
  const panes = [
    ...document.querySelectorAll<HTMLElement>(dialogIsOpen() ? `.dialog, ${BESIDE_DIALOG}` : PANES),
  ].filter((pane) => !pane.closest('[inert]'));
  const current = panes.findLastIndex((pane) => pane.contains(document.activeElement));
  const next = panes.at(current < 0 ? Math.min(step, 0) : (current + step) % panes.length);
  if (next) focusPlace(next);
}

/** A dialog takes back any focus that leaves it, as it hears on the document. It is not told of moves into the help. */
export function useFocusBesideDialog(): void {
  useEventListener(document.body, ['focusin', 'focusout'], (event) => {
    const entered = event.type === 'focusin' ? event.target : event.relatedTarget;
    if (dialogIsOpen() && entered instanceof Element && entered.closest(BESIDE_DIALOG))
      event.stopPropagation();
  });
}

/** When the focused control is removed, as a deleted row's button is, the nearest thing left takes the focus. */
export function useFocusRescue(): void {
  /** The last focused element with its ancestors; then, if that was in a menu or a dialog, those beneath it. */
  let trail: HTMLElement[] = [];
  let trailInWindow: HTMLElement[] = [];

  useEventListener('focusin', (event) => {
    const path = event.composedPath().filter((node) => node instanceof HTMLElement);
    const ownPath = path.slice(
      0,
      path.findIndex((element) => element.matches('.window, body')),
    );
    const inWindow = path.some((element) => element.matches('.window'));
    if (inWindow) trailInWindow = ownPath;
    trail = inWindow ? ownPath : [...ownPath, ...trailInWindow];
  });

  const isLost = (): boolean => trail[0]?.isConnected === false && document.activeElement === document.body;

  function rescue(): void {
    if (!isLost() || dialogIsOpen()) return;
    const survivor = trail.find((element) => element.isConnected && !element.matches(':disabled'));
    if (survivor && !survivor.matches('main')) focusPlace(survivor);
    else focusScreen();
  }

  // A frame later, so that a component that has a better place for the focus comes first.
  useMutationObserver(document.body, () => isLost() && requestAnimationFrame(rescue), {
    childList: true,
    subtree: true,
  });
}
