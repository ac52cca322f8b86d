// Sequences of actions after which nothing that a visitor made may be lost or swapped.

import {
  awake,
  canvasIsIn,
  centreOf,
  choose,
  command,
  current,
  drag,
  dropFiles,
  expect,
  expectSameResult,
  file,
  importFile,
  mapIsLit,
  node,
  sample,
  saved,
  set,
  tab,
  test,
} from "./support";

const scenarioOf = async (page) => (await current(page)).scenario;

test("Undo and Back bring a plan back whole", { tag: "@quick" }, async ({ page, open }) => {
  const plan = [2, 4, 7, 9, 13];
  await open(`seed=3&method=manual&serve=${plan}`);
  const start = await scenarioOf(page);
  for (const act of [
    () => node(page, "aps", 0).press("Delete"),
    () => page.locator("#new-layout").click(),
    () => page.locator("#another").click(),
    () => page.locator("#all-asleep").click(),
    () => node(page, "aps", 4).press("Enter"),
  ]) {
    for (const goBack of [() => page.locator("#undo").click(), () => page.goBack()]) {
      await act();
      await expect.poll(() => awake(page)).not.toEqual(plan);
      await goBack();
      await expect.poll(() => awake(page)).toEqual(plan);
      expect(await scenarioOf(page)).toEqual(start);
    }
  }
  await page.locator("#methods [value=paper]").check();
  await page.reload();
  await page.locator("#methods [value=manual]").check();
  await expect.poll(() => awake(page)).toEqual(plan);
});

test("a file's settings go with it, even after a reload, and the preview shows them", async ({ page, open }) => {
  await open("seed=1&target_se=0.75&autoplay=0");
  await importFile(page, "channel", sample("workspace.mat"));
  await current(page);
  await page.reload();
  await choose(page, "channel", sample("train.npz"));
  await expect(page.locator("#import-settings [data-source=usual]")).toContainText(
    /Antennas per AP \(N\): 4.*Downlink noise: −94 dBm/,
  );
  await expect(page.locator("#import-settings [data-source=own]")).toHaveText("Target rate (SE): 0.75 bit/s/Hz");
  await page.locator("#import-accept").click();
  const want = JSON.parse(command("", "solve", "--channel", sample("train.npz"), "--target-se", "0.75", "--json"));
  expectSameResult((await current(page)).result, want);
});

test("a survey's transmit power stays with that survey", async ({ page, open }) => {
  await open("users=1&target_se=0.5&autoplay=0");
  const files = { "aps.csv": "id,x,y\na,0,0\nb,9,0", "survey.csv": "x,y,a,b\n1,1,-50,-70\n8,1,-71,-52\n4,3,-60,-61" };
  const firstGain = async () => (await scenarioOf(page)).survey.gain_db[0][0];
  await dropFiles(page, files);
  await page.locator("#import-tx").fill("20");
  await page.locator("#import-tx").blur();
  await expect(page.locator("#import-notes")).toContainText("20 dBm");
  await page.locator("#import-accept").click();
  await importFile(page, "users", file("users.csv", "x,y\n1,1\n2,2"));
  expect(await firstGain()).toBe(-70);
  await dropFiles(page, files);
  await expect(page.locator("#import-tx")).toHaveValue("0");
  await page.locator("#import-accept").click();
  expect(await firstGain()).toBe(-50);
});

test("a file's setups outlast a reload and Undo, and a link or an offline file says that it has one", async ({
  page,
  browser,
  open,
}) => {
  await open("seed=1&target_se=0.75&autoplay=0");
  await importFile(page, "channel", sample("train.npz"));
  await page.locator("#setup-forward").click();
  await expect(page.locator("#setup")).toHaveValue("1");
  await page.reload();
  await importFile(page, "channel", sample("setups.mat"));
  await expect(page.locator("#setups")).toHaveAttribute("title", "setups.mat");
  await page.locator("#undo").click();
  await page.locator("#setup-forward").click();
  const want = JSON.parse(command("", "import", "--channel", sample("train.npz"), "--setup", "2"));
  expect((await scenarioOf(page)).gain_db[0][0]).toBeCloseTo(want.gain_db[0][0], 9);

  await page.locator("#open-export").click();
  const offline = await saved(page, page.locator("#save-offline"));
  await expect(page.locator("#export-status")).toContainText("only setup 2 of the 5 in train.npz");
  for (const url of [page.url(), `file://${offline.path}`]) {
    const stranger = await browser.newPage();
    await stranger.goto(url);
    await expect(stranger.getByRole("alert")).toContainText("only setup 2 of the 5 in train.npz. Import that file");
    await stranger.close();
  }
});

test("Figures starts again for another file with the same first setup", async ({ page, open }) => {
  const npy = (setups) => {
    const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${setups}, 7, 2), }`.padEnd(117) + "\n";
    const gains = Float64Array.from({ length: 14 * setups }, (_, i) => -70 - ((7 * i) % 23));
    const buffer = Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, "latin1"), Buffer.from(gains.buffer)]);
    return { name: "gain_db.npy", mimeType: "application/octet-stream", buffer };
  };
  await open("seed=1&view=figures");
  for (const setups of [3, 5]) {
    await importFile(page, "channel", npy(setups));
    await expect(page.locator("#sweep-status")).toContainText(`${setups} of ${setups} setups`);
  }
});

/** A radio map whose noise keeps it from packing into a link. */
function largeMap(side = 120) {
  const aps = Array.from({ length: 12 }, (_, l) => ({ x: 10 + 9 * l, y: 10 + ((37 * l) % 100) }));
  const places = Array.from({ length: side * side }, (_, i) => ({ x: i % side, y: Math.floor(i / side) }));
  const gain = (ap, { x, y }) => -50 - 25 * Math.log10(3 + Math.hypot(ap.x - x, ap.y - y));
  const survey = { places, gain_db: aps.map((ap) => places.map((place, i) => gain(ap, place) + Math.sin(i * ap.y))) };
  return file("map.json", JSON.stringify({ aps, users: 3, target_se: 0.5, survey }));
}

test("what is too large for a link outlasts Back and a reload, and another browser is told of it", async ({
  page,
  browser,
  open,
}) => {
  const places = async () => (await scenarioOf(page)).survey?.places.length;
  await open();
  await importFile(page, "aps", largeMap());
  await expect(page).toHaveURL(/kept=survey/);
  await tab(page, "day");
  await expect(page).toHaveURL(/view=day/);
  await page.goBack();
  await expect(page.locator("html")).toHaveAttribute("data-view", "map");
  expect(await places()).toBe(14_400);
  await page.reload();
  expect(await places()).toBe(14_400);

  const stranger = await browser.newPage();
  await stranger.addInitScript(() => Object.defineProperty(window, "indexedDB", { value: undefined }));
  await stranger.goto(page.url());
  await expect(stranger.getByRole("alert")).toContainText(/without the survey or radio map.*Import the files again/);
  await importFile(stranger, "aps", largeMap());
  await expect(stranger.getByRole("alert")).toContainText("a reload loses it");
  await stranger.close();
});

test("an opened moment outlasts Back, Forward and a reload, and still leads to its day", async ({ page, open }) => {
  await open("seed=2&view=day&hour=6&warm_start=true");
  const day = await scenarioOf(page);
  await expect(page.locator("#day-sentence")).toContainText("with waking");
  await page.locator("#day-open").click();
  await expect(page.locator("#detour")).toContainText("06:00");
  const moment = await scenarioOf(page);
  await page.goBack();
  await expect(page.locator("#clock")).toHaveText("06:00");
  for (const go of [() => page.goForward(), () => page.reload()]) {
    await go();
    await expect(page.locator("#detour")).toContainText("06:00");
    expect(await scenarioOf(page)).toEqual(moment);
  }
  await page.locator("#detour-back").click();
  await expect(page.locator("#clock")).toHaveText("06:00");
  expect(await scenarioOf(page)).toEqual(day);
});

test("a user keeps its place and target through K and the area, and only impossible targets are lowered", async ({
  page,
  open,
}) => {
  await open("seed=1&autoplay=0");
  await drag(page, node(page, "users", 6), 20, 20);
  await node(page, "users", 6).press("Enter");
  await page.keyboard.type("9\n");
  await expect(page.locator("#use-highest")).toBeVisible();
  const { users } = await scenarioOf(page);
  await page.locator("#use-highest").click();
  const lowered = await scenarioOf(page);
  expect([lowered.target_se, lowered.users[6].target_se < 4]).toEqual([1.5, true]);
  await expect(page.locator("#card-target")).toHaveValue(String(lowered.users[6].target_se));
  await page.locator("#undo").click();
  await expect(page.locator("#card-target")).toHaveValue("9");
  await page.keyboard.press("Escape");

  const { x, width } = await page.locator("#users").boundingBox();
  const [, y] = await centreOf(page.locator("#users"));
  await page.mouse.move(x + 0.17 * width, y);
  await page.mouse.down();
  for (const share of [0.01, 0.3]) {
    await page.mouse.move(x + share * width, y);
    await current(page);
  }
  await page.mouse.up();
  expect((await scenarioOf(page)).users.slice(0, 7)).toEqual(users);

  await page.locator("#advanced summary").click();
  await page.locator("[data-key=area_m]").fill("2000");
  await page.keyboard.press("Enter");
  expect((await scenarioOf(page)).users[6]).toEqual({
    x: expect.closeTo(4 * users[6].x),
    y: expect.closeTo(4 * users[6].y),
    target_se: 9,
  });
});

test("City keeps the kind of network, and names what it replaces", async ({ page, open }) => {
  await open("target_se=2&seed=3437&pilots=3&precoder=l-mmse&autoplay=0");
  await page.locator("#other-setting").click();
  await expect.poll(() => scenarioOf(page)).toMatchObject({ area_m: 1000, pilots: 3, precoder: "l-mmse" });
  await expect(page.locator("#notice-text")).toBeEmpty();

  await set(page, { antennas: 2 });
  await node(page, "users", 0).press("Enter");
  await page.keyboard.type("1,5\n");
  await expect.poll(async () => (await scenarioOf(page)).users[0].target_se).toBe(1.5);
  await page.locator("#other-setting").click();
  await expect(page.locator("#notice-text")).toHaveText(
    "This replaced the users’ places, the users’ own targets, and “Antennas per AP”. Undo takes it back.",
  );
});

test("a wrong file does not stand in a good one's way", async ({ page, open }) => {
  await open();
  for (const wrong of [{ "traffic.csv": "nothing,here\na,b" }, { "users.csv": "x\nnone" }, { "gains.csv": "1,oops\n,," }]) {
    await dropFiles(page, wrong);
    await expect(page.locator("#import-status")).toContainText("The scene is as it was");
    await dropFiles(page, { "sites.csv": "x,y\n0,0\n90,40" });
    await expect(page.locator("#import-status")).toContainText("Ready: 2 APs");
    await page.keyboard.press("Escape");
  }
});

test("a hint for a newer network is not drawn on the older, and a map whose program ends starts again", async ({
  page,
  open,
}) => {
  await page.addInitScript(() => {
    const add = Worker.prototype.addEventListener;
    Worker.prototype.addEventListener = function (type, hear) {
      add.call(this, type, (event) =>
        window.held && event.data?.body?.includes('"after"') ? window.held.push(() => hear(event)) : hear(event),
      );
    };
  });
  await open("aps=2&method=manual");
  await canvasIsIn(page);
  await current(page);
  await page.evaluate(() => void (window.held = []));
  await page.locator("#aps").fill("20");
  await expect(page.locator("[data-key=aps]")).toHaveValue("20");
  await page.locator("#hint").click();
  await page.waitForFunction(() => window.held.length > 0);
  await page.locator("#zoom-in").click();
  await page.evaluate(() => window.held.splice(0).forEach((hear) => ((window.held = undefined), hear())));
  await expect(page.locator("#turn-sentence")).toContainText("would wake each user’s nearest AP");

  await set(page, { method: "paper" });
  const first = await page.locator("#map canvas").elementHandle();
  // Go gives up on a message that it cannot read.
  await page.evaluate(() => {
    const { stringify } = JSON;
    JSON.stringify = (value, ...rest) =>
      value?.pixels_per_metre ? ((JSON.stringify = stringify), "{") : stringify(value, ...rest);
  });
  await page.locator("#zoom-whole").click();
  await expect.poll(() => first.evaluate((canvas) => canvas.isConnected)).toBe(false);
  await mapIsLit(page);
});

test("a link to a channel with no places is whole, and one with a wrong key is not", async ({ page, open }) => {
  await open("seed=1&target_se=0.5&autoplay=0");
  await importFile(page, "channel", file("gains.csv", "-70,-80\n-85,-72\n-90,-75"));
  await expect(page).toHaveURL(/gain_db/);
  await page.reload();
  await current(page);
  await expect(page.locator("#notice-text")).toBeEmpty();
  await page.goto(`${page.url()}&antennas=many`);
  await expect(page.locator("#notice-text")).toHaveText(/^Part of this link was ignored: antennas[^;]*$/);
});

test("the store outlasts a connection that the browser closes, and the address a history that is full", async ({
  page,
  open,
}) => {
  await page.addInitScript(() => {
    // As Safari does: every other connection is closed when it is used, and long addresses find no room.
    const [{ transaction }, closed] = [IDBDatabase.prototype, { count: 0 }];
    IDBDatabase.prototype.transaction = function (...all) {
      if (closed.count++ % 2 === 0) this.close();
      return transaction.apply(this, all);
    };
    for (const name of ["pushState", "replaceState"]) {
      const write = history[name].bind(history);
      history[name] = (state, title, url) => {
        if (url?.length > 100_000) throw new DOMException("over 64 MB", "QuotaExceededError");
        write(state, title, url);
      };
    }
  });
  await open();
  await importFile(page, "aps", largeMap(60));
  await expect(page).toHaveURL(/kept=survey/);
  const kept = () =>
    new Promise((resolve) => {
      indexedDB.open("cellwake").addEventListener("success", ({ target: { result } }) => {
        const count = result.transaction("uses").objectStore("uses").count();
        count.addEventListener("success", () => resolve(count.result));
      });
    });
  const other = await page.context().newPage();
  await other.goto(new URL("#seed=1", page.url()).href);
  await expect.poll(() => other.evaluate(kept)).toBe(1);
  await page.reload();
  expect((await scenarioOf(page)).survey.places).toHaveLength(3600);
});
