// A control that is hidden, disabled or removed would drop the focus to the page's body, and a keyboard's user would lose their place.

const controls = "button, input, select, textarea, summary, [tabindex], [contenteditable]";

const isUsable = (element: Element) =>
  element.isConnected &&
  !element.matches(":disabled") &&
  element.getClientRects().length > 0 &&
  getComputedStyle(element).visibility === "visible";

export function keepFocus(): void {
  /** The element that has the focus, and its ancestors, since a removed one has none. */
  let path: HTMLElement[] = [];

  function rescue(): void {
    const [lost, active] = [path[0], document.activeElement];
    if (!lost || isUsable(lost) || !document.hasFocus() || (active !== lost && active !== document.body)) return;
    for (const holder of path) {
      const near = [...holder.querySelectorAll<HTMLElement>(controls)].filter(
        (control) => isUsable(control) && !control.matches(".skip-nodes, .nodes *, .term, [tabindex='-1']"),
      );
      const before = near.filter((control) => control.compareDocumentPosition(lost) === Node.DOCUMENT_POSITION_FOLLOWING);
      const itself = holder.matches(controls) && isUsable(holder) ? [holder] : [];
      // A control in a closed section has a size, and still refuses the focus.
      for (const next of [...itself, ...before.toReversed(), ...near]) {
        next.focus({ preventScroll: true });
        if (document.activeElement === next) return;
      }
    }
  }

  // Browsers differ in which of these they report.
  const sizes = new ResizeObserver(() => setTimeout(rescue));
  const states = new MutationObserver(rescue);
  addEventListener("focusout", () => setTimeout(rescue));
  addEventListener("focusin", (event) => {
    path = event.composedPath().filter((target) => target instanceof HTMLElement);
    for (const observer of [sizes, states]) observer.disconnect();
    if (!path[0]) return;
    sizes.observe(path[0]);
    states.observe(path[0], { attributeFilter: ["disabled"] });
  });
}
