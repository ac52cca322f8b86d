// Why not just turn it up? Signal and interference grow together.

import { computed } from "@preact/signals-core";
import { Axes, line, mountChart, round, text } from "../charts/axes";
import { mountSlider } from "../controls/slider";
import { h, svg } from "../dom";
import { significant, targetOf, watts } from "../format";
import { MapView } from "../map/map";
import { mountNodes } from "../map/nodes";
import type { Projection } from "../map/projection";
import { allAsleep, stillSource } from "../map/source";
import type { Size } from "../part";
import type { Hearing, Loudness, Scene } from "../solver/protocol";
import { distinct } from "../state/distinct";
import { keptAnswer } from "../state/lookup";
import type { Definition } from "./definition";
import { louderSentence, shownSE } from "./words";

const usualDBm = 0;
const wattsOf = (dbm: number) => watts(10 ** (dbm / 10 - 3), 2);
/** More bars than these would hide the map, so only the slowest users get them. */
const mostBars = 5;

interface Asked {
  scene: Scene;
  serve: number[];
  transmit_dbm: number;
  along_dbm: number[];
}

export const louder: Definition = {
  title: () => "Why not just turn it up?",
  controls: [],
  mount({ picture, isMain }, model) {
    const { workspace, view } = model;
    const dbm = computed(() => view.value.transmit_dbm ?? usualDBm);
    const scale = distinct(() => ({
      min: Math.min(-20, Math.floor(dbm.value)),
      max: Math.max(30, Math.ceil(dbm.value)),
      step: 1,
    }));
    const question = computed((): Asked => {
      const { min, max } = scale.value;
      const along_dbm = Array.from({ length: 51 }, (_, i) => min + ((max - min) * i) / 50);
      return { scene: workspace.scene.value, serve: [...workspace.serve.value], transmit_dbm: dbm.value, along_dbm };
    });
    const { last, isCurrent } = keptAnswer(question, ({ scene, ...asked }, signal) =>
      workspace.front.call("louder", asked, { scene, signal, heavy: true }),
    );
    const known = () => last.value?.answer && { ...last.value.asked, heard: last.value.answer };

    const source = stillSource(
      () => known()?.scene ?? workspace.scene.value,
      () => known()?.heard.moment ?? allAsleep,
    );
    const half = picture.appendChild(h("div"));
    const map = new MapView(half, { solver: workspace.front, source: () => source, boldness: 1.6, isMain: () => isMain });
    mountChart(map.box, "Each user’s signal, beside its interference and noise", ({ em }) => {
      const now = known();
      return now ? userBars(now.scene, now.heard.users, map.projection.value, em) : [];
    });
    mountNodes(map, model, { canEdit: false });
    const key = ["signal", "interference", "noise"].map((name) => h("span", { "data-ink": name }, name));
    half.append(h("p", { class: "key" }, ...key));
    mountChart(picture, "The slowest user’s rate against the transmit power", (size) => {
      const now = known();
      return now ? rateChart(now, now.heard, size) : [];
    });

    return {
      isSettled: () => isCurrent() && map.isSettled.value,
      sentence() {
        const [now, error] = [known(), last.value?.error];
        if (error) return `This cannot be shown: ${model.words(error)}.`;
        return now ? louderSentence(now.heard, now.serve.length, now.scene.aps.length) : "Solving…";
      },
      mountControl: (parent) =>
        mountSlider(parent, {
          key: "transmit_dbm",
          id: isMain ? "transmit" : undefined,
          label: ["Transmit power"],
          scale: () => scale.value,
          value: () => dbm.value,
          text: wattsOf,
          onMove: (transmit_dbm) => model.setView({ transmit_dbm }),
        }),
    };
  },
};

/** The power spans five decades, so each user's taller bar has the full height, and the picture is of their shares. */
function userBars(scene: Scene, users: Hearing[], projection: Projection, em: number): SVGElement[] {
  const [width, height] = [0.62 * em, Math.min(3 * em, projection.height / 5)];
  const slowest = [...users.entries()].toSorted(([, a], [, b]) => a.se - b.se).slice(0, mostBars);
  return slowest.flatMap(([user, { signal, interference, se }]) => {
    const [x, y] = projection.toScreen(scene.users[user] ?? { x: 0, y: 0 });
    const reach = 1.6 * projection.unit + 0.6 * em;
    const isLeft = x < projection.width / 2 ? x > reach + 2.5 * em : x > projection.width - reach - 2.5 * em;
    const middle = x + (isLeft ? -1 : 1) * (reach + width);
    const base = Math.max(height + 2, Math.min(y + height / 3, projection.height - 1.3 * em));
    const scale = height / Math.max(signal, interference + 1);
    const bar = (ink: string, left: number, from: number, size: number) =>
      svg("rect", {
        "data-ink": ink,
        x: round(left),
        y: round(base - scale * (from + size)),
        width: round(width),
        height: round(scale * size),
      });
    return [
      bar("signal", middle - width - 1, 0, signal),
      bar("interference", middle + 1, 0, interference),
      bar("noise", middle + 1, interference, 1),
      text([middle, base + 1.1 * em], "middle", shownSE(se, targetOf(scene, user)), "strong"),
    ];
  });
}

function rateChart({ scene, along_dbm, transmit_dbm }: Asked, { users, slowest_se }: Loudness, size: Size): SVGElement[] {
  const targets = scene.users.map((_, user) => targetOf(scene, user));
  const [target, slowest] = [Math.min(...targets), Math.min(...users.map(({ se }) => se))];
  const across: [number, number] = [along_dbm[0] ?? 0, along_dbm.at(-1) ?? 1];
  const axes = new Axes(size, [1.6, 0.5, 1.5, 0.5], across, [0, Math.max(1.35 * target, 1.05 * Math.max(...slowest_se))]);
  const [[x, y], { em, left }] = [axes.at(transmit_dbm, slowest), axes];
  return [
    text([left, em], "start", "Slowest user, in bit/s/Hz"),
    axes.level(0, "axis"),
    axes.level(target, "target"),
    text(
      [left, axes.y(target) - 0.4 * em],
      "start",
      `${new Set(targets).size > 1 ? "lowest " : ""}target ${significant(target)}`,
      "target",
    ),
    line(
      along_dbm.map((at, i) => axes.at(at, slowest_se[i] ?? 0)),
      "rate",
    ),
    svg("circle", { cx: round(x), cy: round(y), r: 0.42 * em, "data-ink": "signal" }),
    ...axes.bottomAxis(wattsOf, [across[0], 0, across[1]]),
  ];
}
