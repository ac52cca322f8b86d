// Serves dist/site to this computer: on PORT, or else on the first free port from 8080.

import { createServer } from "node:http";
import { join } from "node:path";
import sirv from "sirv";
import { dist } from "./paths";

const server = createServer(sirv(join(dist, "site"), { dev: true }));
let port = Number(process.env.PORT || 8080);

server.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EADDRINUSE" && !process.env.PORT) {
    server.listen(++port, "127.0.0.1");
  } else {
    console.error(`cannot serve on port ${port}: ${error.message}`);
    process.exitCode = 1;
  }
});
server.on("listening", () => console.log(`cellwake is at http://localhost:${port}/ (example deck: /deck/). Ctrl-C stops it.`));
server.listen(port, "127.0.0.1");
