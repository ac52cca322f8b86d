// Finds the card a place where it hides nothing that it explains: in a corner of the map if one is clear, and else beside the map.

import { sum } from "../format";

export interface Avoided {
  box: DOMRect;
  weight: number;
}

/** The weight of a card's own node, and of the button that opened it. */
export const neverCovered = 1000;

const gap = 6;
/** What a card would rather not hide, though it says nothing of them. */
const furniture = { legend: 5, "field-key": 20, zoom: 2, detour: 5, controls: 12, results: 10, transport: 4, turn: 20 };

const overlap = (a: DOMRect, b: DOMRect) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A small card stands beside its own node, which is the first that it explains, if that hides no more. */
export function placeCard(card: HTMLElement, map: DOMRect, explained: Avoided[], isSmall: boolean): void {
  const { offsetWidth: width, offsetHeight: height } = card;
  const { clientWidth, clientHeight } = document.documentElement;
  const avoided = [
    ...explained,
    ...Object.entries(furniture).flatMap(([id, weight]) => {
      const box = document.getElementById(id)?.getBoundingClientRect();
      return box ? [{ box, weight }] : [];
    }),
  ];
  const [left, right, top, bottom] = [map.left + gap, map.right - width - gap, map.top + gap, map.bottom - height - gap];
  const own = isSmall ? explained[0]?.box : undefined;
  const beside = own
    ? [own.right, own.left - width].flatMap((x) => [own.top - height, own.bottom].map((y): [number, number] => [x, y]))
    : [];
  const corners: [number, number][] = [
    ...beside.map(([x, y]): [number, number] => [Math.max(left, Math.min(x, right)), Math.max(top, Math.min(y, bottom))]),
    [right, bottom],
    [left, bottom],
    [right, top],
    [left, top],
    [map.right + gap, bottom],
    [map.left - width - gap, bottom],
    [map.left - width - gap, top],
    [left, clientHeight],
    [left, map.bottom + gap],
    [left, map.top - height - gap],
    ...explained
      .filter(({ weight }) => weight >= neverCovered)
      .flatMap(({ box }): [number, number][] => [
        [left, box.top - height - gap],
        [left, box.bottom + gap],
      ]),
  ];
  const inView = (value: number, room: number) => Math.max(0, Math.min(value, room - gap));
  const places = corners.map(
    ([x, y]) => new DOMRect(inView(x, clientWidth - width), inView(y, clientHeight - height), width, height),
  );
  const hidden = (place: DOMRect) => sum(avoided.map(({ box, weight }) => (overlap(place, box) ? weight : 0)));
  const best = places.reduce((a, b) => (hidden(b) < hidden(a) ? b : a));
  card.style.setProperty("--corner", `${best.top}px auto auto ${best.left}px`);
}
