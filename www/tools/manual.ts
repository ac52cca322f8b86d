// Renders the README and docs/ as the site's manual. The same Markdown must also read well on a repository's host.

import { Marked, Renderer, type Tokens } from "marked";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { bundle } from "./bundle";
import { fontRule } from "./font";
import { root } from "./paths";
import { version } from "./version";

/** The docs link to scenes where `make run` serves them. In the site those links lead to the site itself. */
const localSite = "http://localhost:8080/";
/** This comment leaves the next paragraph out of the site. */
const forRepository = /^<!-- not in the site -->\n(.+\n)+/gm;

interface Page {
  /** From the repository's root. */
  source: string;
  title: string;
  sections: string[];
  body: string;
}

const read = (source: string) => readFileSync(posix.join(root, source));
const nameOf = (source: string) => (source === "README.md" ? "index.html" : `${posix.basename(source, ".md")}.html`);

/** A heading's anchor, as GitHub makes it. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

/** The README's table of pages gives their order. */
function sources(): string[] {
  const rows = read("README.md")
    .toString()
    .matchAll(/^\| \[[^\]]+\]\((docs\/[\w-]+\.md)\)/gm);
  const listed = Array.from(rows, ([, source = ""]) => source);
  const missing = readdirSync(posix.join(root, "docs")).find((name) => name.endsWith(".md") && !listed.includes(`docs/${name}`));
  if (missing) throw new Error(`the README's table of pages lacks docs/${missing}`);
  return ["README.md", ...listed];
}

/** Where a link of a page leads in the site. A picture or a source file that it names is added to the files. */
function addressOf(href: string, source: string, files: Map<string, string | Buffer>): string {
  if (href.startsWith(localSite)) return `../${href.slice(localSite.length).replace(/^([\w-]+\/)?(?=$|[#?])/, "$1index.html")}`;
  if (/^(#|\w+:)/.test(href)) return href;
  const [path = "", anchor] = href.split("#");
  const target = posix.join(posix.dirname(source), path);
  if (target.endsWith(".md")) return nameOf(target) + (anchor ? `#${anchor}` : "");
  // A browser shows a .txt on any host, where it would download a .py or a .go.
  const copy = `files/${target}${/\.(png|gif|svg)$/.test(target) ? "" : ".txt"}`;
  const content = read(target);
  files.set(copy, copy.endsWith(".txt") ? `\uFEFF${content.toString()}` : content);
  return copy;
}

function render(source: string, files: Map<string, string | Buffer>): Page {
  const page: Page = { source, title: "", sections: [], body: "" };
  const markdown = new Marked({
    walkTokens(token) {
      if (token.type === "link" || token.type === "image") token.href = addressOf(token.href, source, files);
    },
    renderer: {
      heading({ depth, text, tokens }) {
        const [anchor, words] = [anchorOf(text), this.parser.parseInline(tokens)];
        if (depth === 1) page.title = words;
        if (depth === 2) page.sections.push(`<li><a href="#${anchor}">${words}</a></li>`);
        return `<h${depth} id="${anchor}">${words}</h${depth}>\n`;
      },
      // A browser would otherwise ask for it before manual/main.ts has mended a stripped slash.
      image(image: Tokens.Image) {
        return Renderer.prototype.image.call(this, image).replace("<img", '<img loading="lazy"');
      },
      // What scrolls sideways takes the focus, so that a keyboard can scroll it.
      table(table: Tokens.Table) {
        return `<div class="table" tabindex="0">${Renderer.prototype.table.call(this, table)}</div>\n`;
      },
      code(code: Tokens.Code) {
        const file = /^\w+ ([\w.-]+)$/.exec(code.lang ?? "")?.[1];
        const block = Renderer.prototype.code.call(this, code).replace("<pre>", '<pre tabindex="0">');
        return file ? `<figure><figcaption>${file}</figcaption>${block}</figure>\n` : block;
      },
    },
  });
  page.body = markdown.parse(read(source).toString().replace(forRepository, ""), { async: false });
  return page;
}

function contents(pages: Page[], present: Page): string {
  const entries = pages.map((page) => {
    const [title, href] = [page.source === "README.md" ? "Overview" : page.title, nameOf(page.source)];
    if (page !== present) return `<li><a href="${href}">${title}</a></li>`;
    return `<li><a href="${href}" aria-current="page">${title}</a><ul>${page.sections.join("")}</ul></li>`;
  });
  return `<ul>${entries.join("")}</ul>`;
}

/** The manual's files, by their paths within it. Styles are inline, since a host may send any other file as plain text. */
export async function manual(icon: string): Promise<Map<string, string | Buffer>> {
  const files = new Map<string, string | Buffer>();
  const pages = sources().map((source) => render(source, files));
  const letters = [...new Set(pages.map(({ body }) => body).join(""))].join("");
  const style = `${await fontRule(letters)}${await bundle("manual/style.css")}`;
  const head = `${icon}<style>${style}</style><script>${await bundle("manual/main.ts")}</script>`;
  const template = read("www/manual/page.html").toString().replace(/^ +/gm, "");
  for (const page of pages) {
    const title = page.source === "README.md" ? "The cellwake manual" : `${page.title} · cellwake`;
    const pieces: Record<string, string> = { head, title, version, contents: contents(pages, page), body: page.body };
    files.set(
      nameOf(page.source),
      template.replace(/<!-- build:(\w+) -->/g, (_, name: string) => pieces[name] ?? ""),
    );
  }
  return files;
}
