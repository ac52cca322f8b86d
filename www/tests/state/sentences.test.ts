// A sentence is a claim. Each is read back here, and held to the solver's numbers over many seeded scenes.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { tradeOffOf } from "../../src/charts/curve";
import { curveSentence, louderSentence, pairSentence, rivalsSentence, scoreSentence } from "../../src/exhibits/words";
import { briefReason } from "../../src/map/reasons";
import { hintOf, verdict } from "../../src/parts/turn-words";
import { plainOutline, plainSentence, whySame } from "../../src/plain";
import { sentence, whyAwake } from "../../src/sentences";
import { methods } from "../../src/solver/protocol";
import { apsThatAre, ratesOf } from "../../src/state/step";
import { connect, nodeServices, startSolver, stopSolver } from "../../tools/node-solver";
import { cityLink, withKey } from "../../tools/story-facts";

await startSolver();
const [{ links }, solver] = [await nodeServices(), connect()];
after(stopSolver);

const sceneOf = async (link) => (await links.read(link)).work.scene;
const ask = (scene, operation, args = {}) => solver.call(operation, args, { scene });
const serve = async (scene, aps) => (await ask(scene, "solve", { method: "manual", serve: aps })).result;
const solve = async (scene, method) => (await ask(scene, "solve", { method })).result;

/** Both settings, each plain, with small cells and with shared pilots, from an easy target to an impossible one. */
const scenes = [];
for (const setting of ["aps=12", withKey(cityLink, "aps", 12)])
  for (const kind of ["", "&small_cells=true", "&pilots=3"])
    for (let seed = 1; seed <= Number(process.env.SEEDS ?? 8); seed++) {
      const link = withKey(withKey(setting + kind, "seed", seed), "target_se", [0.3, 0.8, 1.2, 1.6, 2, 2.6, 1, 4.5][seed % 8]);
      scenes.push({ link, scene: await sceneOf(link) });
    }

const numbersIn = (text) => text.match(/\d+(\.\d+)?/g)?.map(Number) ?? [];
const wattsIn = (text) =>
  [...text.matchAll(/([\d.]+) (m|µ)?W/g)].map(([, value, prefix]) => value * ({ m: 1e-3, µ: 1e-6 }[prefix] ?? 1));
const isNear = (said, value, digits = 3) => Math.abs(said - value) <= 5.1 * 10 ** -digits * Math.abs(value) + 1e-12;
const without = (aps, ap) => aps.filter((other) => other !== ap);

/** Also fails unless every kind of sentence that it names has come up. */
function claims(name, kinds, check) {
  test(name, async () => {
    const met = new Set();
    for (const { link, scene } of scenes) {
      await check(scene, link, async (text, pattern, holds) => {
        assert.doesNotMatch(text, /NaN|undefined|Infinity|–|\b1 (APs|users|access points)/, link);
        if (!pattern.test(text)) return;
        met.add(pattern.source);
        assert.ok(await holds(...numbersIn(text)), `${link}: ${text}`);
      });
    }
    assert.ok(met.size >= kinds, `only these came up: ${[...met].join(" | ")}`);
  });
}

claims("each step's sentences", 11, async (scene, _, claim) => {
  for (const method of methods) {
    const { result, after: states } = await ask(scene, "solve", { method });
    for (const [i, step] of result.steps.entries()) {
      const [full, plain, { moment, tally }] = [sentence(scene, result, step), plainSentence(scene, result, step), states[i]];
      const [serving, isServed] = [apsThatAre(moment, "serving"), ratesOf(moment).every((rate) => rate === 100)];
      const sentBefore = async () => {
        const before = step.kind === "sleep" ? [...step.aps, step.ap] : serving;
        const { rho_w, serving: aps } = await serve(scene, before);
        const sent = rho_w.map((row) => row.reduce((a, b) => a + b));
        return sent[aps.indexOf(step.ap)] <= Math.min(...sent) * (1 + 1e-3) + 1e-15;
      };
      await claim(
        full,
        /lacks the most signal/,
        (user) => step.slacks[user] >= Math.max(...step.slacks) * (1 - 1e-6) && ratesOf(moment)[user] < 100,
      );
      await claim(full, /every user reaches its target, for/, () => isServed && isNear(wattsIn(full)[0], tally.total_w, 4));
      await claim(full, /transmits least/, sentBefore);
      await claim(
        full,
        /some user would miss its target: it stays/,
        async (ap) => (await serve(scene, without(serving, ap))).status === "short",
      );
      await claim(full, /never had to wake/, () => numbersIn(full).at(-1) === apsThatAre(moment, "asleep").length);
      await claim(plain, /^Not enough/, () => !isServed);
      await claim(plain, /everyone gets the target/, (awake) => isServed && awake === serving.length);
      await claim(plain, /^The quietest is not needed/, async () => isServed && (await sentBefore()));
      await claim(
        plain,
        /saves more than it costs/,
        async () => (await serve(scene, without(serving, step.ap))).total_power_w >= tally.total_w * (1 - 1e-6),
      );
      await claim(
        plain,
        /serves? everyone/,
        (aps, asleep = 0) => isServed && aps === serving.length && aps + asleep === scene.aps.length,
      );
      await claim(
        plain,
        /^Impossible/,
        async (short) => short === ratesOf(moment).filter((rate) => rate < 100).length && (await ask(scene, "allOn")) === null,
      );
      assert.ok(
        plainOutline(method).some(([, ...kinds]) => kinds.includes(step.kind)),
        `${method} has no line for ${step.kind}`,
      );
    }
  }
});

claims("why an AP is awake or asleep", 6, async (scene, _, claim) => {
  const answer = await ask(scene, "solve", { method: "paper" });
  const { serving, total_power_w, status } = answer.result;
  if (status !== "ok") return;
  const toggled = (ap) => serve(scene, serving.includes(ap) ? without(serving, ap) : [...serving, ap]);
  for (const ap of scene.aps.keys()) {
    const change = await ask(scene, "whatIf", { serving, ap });
    const said = briefReason(
      { shown: { study: { scene }, answer }, index: answer.after.length - 1 },
      { kind: "aps", index: ap },
      change,
    );
    const other = await toggled(ap);
    await claim(said, /would miss the target/, (users) => other.short_users.length === users);
    await claim(
      said,
      /would add|draw .* more/,
      () => other.status === "ok" && isNear(wattsIn(said)[0], other.total_power_w - total_power_w, 2),
    );
    await claim(
      said,
      /would save/,
      () => other.status === "ok" && isNear(wattsIn(said)[0], total_power_w - other.total_power_w, 2),
    );
  }
  const causes = await ask(scene, "causes", { serving });
  const saves = async (ap) => {
    const other = await toggled(ap);
    return other.status === "ok" && other.total_power_w < total_power_w;
  };
  const anySaves = (await Promise.all(serving.map(saves))).includes(true);
  await claim(whyAwake(serving, causes).sentence, /^No serving AP can sleep/, () => !anySaves);
  const atPrice = whySame({ key: "p_bb_w", before: { scene, result: answer.result } }, scene, answer.result, causes);
  await claim(atPrice, /at any price/, async () =>
    (await Promise.all(serving.map(toggled))).every((other) => other.status === "short"),
  );
  await claim(atPrice, /none would save|though one could/, () => anySaves === atPrice.includes("though"));
});

claims("hints, scores and verdicts", 8, async (scene, _, claim) => {
  const [paper, best] = [await solve(scene, "paper"), await solve(scene, "optimal")];
  for (const aps of [paper.serving, best.serving, [0, 1], [...scene.aps.keys()]].filter(({ length }) => length > 0)) {
    const [yours, step] = [await serve(scene, aps), await ask(scene, "hint", { serve: aps })];
    const [hint, judged, score] = [
      hintOf(scene, step, aps.length).text,
      verdict(yours, best),
      scoreSentence(yours, paper, best) ?? "",
    ];
    const rest = () => serve(scene, without(aps, step.ap));
    await claim(hint, /cannot be spared/, async () => (await rest()).status === "short");
    await claim(
      hint,
      /saves more than it costs/,
      async () => (await rest()).status === "ok" && (await rest()).total_power_w >= yours.total_power_w,
    );
    await claim(hint, /is not needed/, async () => (await rest()).status === "ok");
    await claim(hint, /give up/, () => best.status === "infeasible");
    await claim(judged, /You win/, () => yours.status === "ok" && yours.total_power_w <= best.total_power_w * (1 + 1e-6));
    await claim(judged, /more power/, (share) => Math.abs(share - 100 * (yours.total_power_w / best.total_power_w - 1)) < 0.051);
    await claim(score, /You beat/, () => yours.total_power_w < paper.total_power_w);
    await claim(
      score,
      /Can you beat/,
      () => yours.total_power_w > paper.total_power_w && best.total_power_w < paper.total_power_w,
    );
    await claim(score, /Can you match/, () => yours.total_power_w > paper.total_power_w);
  }
});

claims("the curve's sentence", 2, async (scene, _, claim) => {
  const [curve, best] = [await ask(scene, "curve"), await solve(scene, "optimal")];
  const tradeOff = tradeOffOf(await ask(scene, "price", { ...curve, plans: [best] }), curve.wall_proven);
  if (!tradeOff) return assert.equal(best.status, "infeasible");
  const said = curveSentence(tradeOff);
  await claim(said, /draws? least\./, (aps) => aps === best.serving.length);
  await claim(said, /One more would add/, async (aps) => {
    const [more, [addedW, savedW = 0]] = [
      await serve(scene, tradeOff.points.find((point) => point.aps === aps + 1).serving),
      wattsIn(said),
    ];
    return (
      addedW >= savedW &&
      isNear(addedW, scene.serving_w, 2) &&
      (savedW === 0 || isNear(savedW, best.amplifier_power_w - more.amplifier_power_w, 1.9))
    );
  });
});

claims("the sentences of louder and of pair", 6, async (scene, link, claim) => {
  const target = scene.scenario.target_se;
  const slowest = async (aps, transmit_dbm) =>
    Math.min(...(await ask(scene, "louder", { serve: aps, transmit_dbm, along_dbm: [] })).users.map(({ se }) => se));
  for (const aps of scene.scenario.small_cells ? [] : [[0], [0, 1, 2, 3, 4, 5]]) {
    for (const transmit_dbm of [-20, 20]) {
      const said = louderSentence(await ask(scene, "louder", { serve: aps, transmit_dbm, along_dbm: [] }), aps.length, 12);
      await claim(said, /passes the target/, async () => (await slowest(aps, transmit_dbm)) >= target);
      await claim(
        said,
        /more power will reach/,
        async () => (await slowest(aps, transmit_dbm)) < target && (await slowest(aps, 100)) >= target,
      );
      await claim(said, /never reaches/, async () => (await slowest(aps, 100)) < target);
    }
  }
  const [a, b] = [await solve(scene, "paper"), await solve(await sceneOf(withKey(link, "antennas", 2)), "paper")];
  const said = pairSentence({ name: "A", result: a }, { name: "B", result: b });
  const ratio = said.startsWith("“A”") ? a.total_power_w / b.total_power_w : b.total_power_w / a.total_power_w;
  await claim(said, /more power/, (share) => Math.abs(share - 100 * (ratio - 1)) <= 0.5);
  await claim(said, /^Only “A”/, () => a.status === "ok" && b.status === "infeasible");
  await claim(said, /^Neither/, () => a.status === "infeasible" && b.status === "infeasible");
  await claim(said, /same power/, () => Math.abs(ratio - 1) < 0.01);
});

test("the winner among rivals counts its waking, and a partial mean says so", () => {
  const bar = (name, servingW, wakingW) => ({ method: name, name, power: { servingW, wakingW } });
  const bars = [bar("A", 10, 10), bar("B", 15, 1), { method: "C", name: "C", power: "cannot run" }];
  const said = (basis) => rivalsSentence(bars, { noun: "network", ...basis });
  assert.match(said({ done: 9, served: 9, asked: 200 }), /^B uses least, by 20%\. Means of 9 networks so far\./);
  assert.match(said({ done: 9, served: 7, asked: 9 }), /Means of the 7 networks of 9 that can be served\./);
  assert.match(said({ done: 9, served: 9, asked: 9, unproven: 2 }), /The optimum leaves out 2 hard networks\./);
  assert.match(said({ done: 9, served: 0, asked: 9 }), /^No plan meets/);
});
