// What a visitor meets in the window without scrolling: the controls apart from the map's nodes, and the text.

export const firstScreen = (page) =>
  page.evaluate(() => {
    const isSeen = (element, box = element.getBoundingClientRect()) =>
      Math.min(
        box.width,
        box.height,
        element.offsetWidth ?? 3,
        innerHeight - box.top,
        box.bottom,
        innerWidth - box.left,
        box.right,
      ) > 2 && element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
    const controls = [...document.querySelectorAll("a[href], button, input, select, summary, textarea, [tabindex='0']")].filter(
      (control) => isSeen(control) && !control.closest(".nodes"),
    );
    const [texts, sizes] = [controls.flatMap((control) => control.selectedOptions?.[0]?.text ?? []), []];
    for (const element of document.querySelectorAll("body *:not(option)")) {
      for (const node of [...element.childNodes].filter((child) => child instanceof Text && child.data.trim())) {
        const range = new Range();
        range.selectNode(node);
        if (!isSeen(element, range.getBoundingClientRect())) continue;
        texts.push(node.data);
        if (!element.closest("sub, sup")) sizes.push(parseFloat(getComputedStyle(element).fontSize));
      }
    }
    const countOf = (pattern) => texts.join(" ").match(pattern)?.length ?? 0;
    const { scrollWidth, scrollHeight } = document.documentElement;
    return {
      controls: controls.length,
      words: countOf(/\p{L}[\p{L}’'/-]*/gu),
      numbers: countOf(/\d+(\.\d+)?/g),
      leastPx: Math.min(...sizes),
      scrollsSideways: scrollWidth > innerWidth,
      scrollsDown: scrollHeight > innerHeight,
    };
  });
