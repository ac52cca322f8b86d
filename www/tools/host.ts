import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { dist } from "./paths";

export interface Host {
  url: string;
  /** Extra pages, by name. */
  pages: Map<string, string>;
  /** Every answer: its path, and its bytes with headers. */
  log: { path: string; bytes: number }[];
  close(): void;
}

/**
 * The least helpful static host, for the tests and the benchmark: dist/site under
 * a sub-path, with no compression, no CORS, and all but HTML sent as plain text.
 */
export async function startHost(name = "localhost"): Promise<Host> {
  const prefix = "/some/sub-path/";
  const pages = new Map<string, string>();
  const log: Host["log"] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://host");
    const path = pathname.slice(prefix.length).replace(/(^|\/)$/, "$1index.html");
    const body =
      pathname.startsWith(prefix) && (pages.get(path) ?? (await readFile(join(dist, "site", path)).catch(() => undefined)));
    const before = request.socket.bytesWritten;
    response.writeHead(body ? 200 : 404, { "content-type": path.endsWith(".html") ? "text/html" : "text/plain" });
    response.end(body || "not found", () => log.push({ path, bytes: request.socket.bytesWritten - before }));
  });
  server.on("upgrade", ({ url = "" }, socket) => {
    log.push({ path: url, bytes: 0 });
    socket.destroy();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}${prefix}`,
    pages,
    log,
    close: () => server.close().closeAllConnections(),
  };
}
