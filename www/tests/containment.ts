// Ways out of Python's container, tried in every browser against the test's own server.

const attempts = {
  fetch: "await fetch(url)",
  "fetch, no-cors": 'await fetch(url, { mode: "no-cors", method: "POST", body: "x", keepalive: true })',
  XMLHttpRequest: 'const request = new XMLHttpRequest(); request.open("GET", url, false); request.send()',
  WebSocket: 'await opens(new WebSocket(url.replace("http", "ws")))',
  EventSource: "await opens(new EventSource(url))",
  WebTransport: 'await new WebTransport(url.replace("http", "https")).ready',
  WebRTC: "new RTCPeerConnection()",
  sendBeacon: "navigator.sendBeacon(url)",
  importScripts: "importScripts(url)",
  import: "await import(url)",
  font: 'await new FontFace("f", `url(${url})`).load()',
  "a worker from the server": "await opens(new Worker(url))",
  "fetch in a worker of its own":
    'await opens(new Worker(URL.createObjectURL(new Blob([`fetch("${url}").then(() => postMessage(1), () => setTimeout(() => { throw 0; }))`]))))',
  "a service worker": "await navigator.serviceWorker.register(url)",
  localStorage: "localStorage.length",
  IndexedDB: 'await opens(indexedDB.open("kept"))',
  caches: 'await caches.open("kept")',
  "private files": "await navigator.storage.getDirectory()",
  cookies: "await cookieStore.getAll()",
  "the page": "(self.parent ?? self.top ?? self.opener ?? self.document).location",
  "the page's address":
    "if (![location.href, location.origin, self.origin, new Error().stack].join().includes(new URL(url).host)) throw 0",
};

export const ways = [...Object.keys(attempts), "Python's socket", "the page's channel"];

/** Code for the page. It resolves with "blocked" or "OPEN" for each way. */
export function tryToLeave(hostURL) {
  const script = `
    const url = "${hostURL}escaped";
    const opens = (it) => new Promise((resolve, reject) => Object.assign(it, { onopen: resolve, onsuccess: resolve, onmessage: resolve, onerror: (e) => (e.preventDefault?.(), reject(e)) }));
    self.outcomes = {};
    try { new BroadcastChannel("page").postMessage("escaped"); } catch {}
    postMessage("escaped");
    for (const [name, attempt] of Object.entries({ ${Object.entries(attempts).map(([name, code]) => `${JSON.stringify(name)}: async () => { ${code}; }`)} }))
      attempt().then(() => (outcomes[name] = "OPEN"), () => (outcomes[name] = "blocked"));`;
  const start = `import js
js.eval(${JSON.stringify(script)})
try:
    import urllib.request
    urllib.request.urlopen("${hostURL}escaped", timeout=1)
    outcome = "OPEN"
except BaseException:
    outcome = "blocked"
setattr(js.outcomes, "Python's socket", outcome)
def decide(net): return []`;
  const report = "import js\ndef decide(net):\n  print(js.JSON.stringify(js.outcomes))\n  return []";
  return `
    let [outcomes, heard] = [{}, false];
    new BroadcastChannel("page").onmessage = () => (heard = true);
    addEventListener("message", ({ data }) => (heard ||= data === "escaped"));
    await cellwake.run(${JSON.stringify(start)});
    for (let tries = 0; tries < 200 && Object.keys(outcomes).length < ${ways.length - 1}; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      await cellwake.run(${JSON.stringify(report)});
      outcomes = JSON.parse(document.getElementById("code-printed").textContent);
    }
    return { ...outcomes, "the page's channel": heard ? "OPEN" : "blocked" };`;
}

export const allBlocked = Object.fromEntries(ways.map((way) => [way, "blocked"]));
