import { on } from 'svelte/events';

const PLACES = 'section[aria-label], [role="tabpanel"], [role="region"], [role="group"]';

function isShown(element: Element): boolean {
  return element.getClientRects().length > 0;
}

function focusPlaceOf(survivor: HTMLElement): void {
  const place =
    survivor.closest<HTMLElement>(PLACES) ?? [...survivor.querySelectorAll<HTMLElement>(PLACES)].find(isShown);
  if (!place) return;
  if (!place.hasAttribute('tabindex')) place.tabIndex = -1;
  place.focus({ preventScroll: true });
}

/**
 * When the focused control goes away, gives the focus to the card or panel that it was in.
 * Never to another control: a second press of Enter on Cancel must not start a burn.
 */
export function keepFocus(root: HTMLElement): () => void {
  /** The focused control and its ancestors, which it forgets when it is removed. */
  let path: HTMLElement[] = [];

  const observer = new MutationObserver(() => {
    const control = path.at(0);
    if (!control || (document.activeElement === control && !control.closest('[hidden]'))) return;
    const survivor = path.find(isShown);
    path = [];
    // Moving a control within a list takes its focus too.
    if (survivor === control) control.focus();
    else if (survivor && root.contains(survivor)) focusPlaceOf(survivor);
  });
  observer.observe(root, { subtree: true, childList: true, attributeFilter: ['hidden'] });

  const listeners = [
    on(document, 'focusin', (event) => {
      const ancestors = event.composedPath().filter((target) => target instanceof HTMLElement);
      path = ancestors.includes(root) ? ancestors : [];
    }),
    on(document, 'pointerdown', () => (path = [])),
  ];
  return () => {
    observer.disconnect();
    for (const remove of listeners) remove();
  };
}
