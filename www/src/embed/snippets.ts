import { slideScript } from "./slide-script";

/** data-external keeps pandoc from inlining the page, and will-change keeps WebKit from clipping it in a slide. */
function iframe(source: "src" | "data-src", url: string, rest: string): string {
  const address = url.replaceAll("&", "&amp;").replaceAll('"', "%22");
  return `<iframe ${source}="${address}" ${rest} data-external="1" style="border: 0; will-change: transform" allow="fullscreen"></iframe>`;
}

/** The app in a reveal.js slide, which the deck loads. */
export const slideFrame = (url: string, rest: string) => iframe("data-src", url, `data-cellwake-scene ${rest}`);

/** The closing tag is in two pieces, since this code itself stands in a script. */
export const deckScript = `<script>${slideScript}<${["/", "script>"].join("")}`;

/** One Quarto source may become slides, or notes with no deck to load the frame. */
const loadOutsideDeck = `onload="this.src || this.closest('.reveal') || (this.src = this.dataset.src)"`;

interface Snippet {
  name: string;
  note: string;
  write(url: string, title: string): string;
}

export const snippets: Snippet[] = [
  { name: "Address", note: "For any tool that asks for one", write: (url) => url },
  {
    name: "Plain iframe",
    note: "Moodle, Canvas and any page",
    write: (url, title) =>
      iframe("src", url, `width="960" height="540" title="${title}"`).replace("border: 0", "$&; max-width: 100%"),
  },
  {
    name: "reveal.js",
    note: "One slide",
    write: (url, title) => `<section>\n${slideFrame(url, `class="r-stretch" width="100%" title="${title}"`)}\n</section>`,
  },
  {
    name: "Quarto",
    note: "Slides, notes, books and sites",
    write(url, title) {
      // An exhibit has a title of its own. A rule starts a slide that has none.
      const heading = /[#&]show=/.test(url) ? "* * *" : `## ${title}`;
      return `${heading}\n\n\`\`\`{=html}\n${slideFrame(url, `width="100%" height="560" title="${title}" ${loadOutsideDeck}`)}\n\`\`\``;
    },
  },
  { name: "Slide script", note: "Once in a reveal.js or Quarto deck, on any slide", write: () => deckScript },
  {
    name: "Marp",
    note: "Run it with --html",
    write: (url, title) => `---\n\n${iframe("src", url, `width="1120" height="560" title="${title}"`)}\n`,
  },
  { name: "Slidev", note: "One slide", write: (url) => `---\nlayout: iframe\nurl: ${JSON.stringify(url)}\n---\n` },
];
