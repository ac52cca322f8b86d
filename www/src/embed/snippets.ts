import { slideScript } from "./slide-script";

/** data-external keeps pandoc from inlining the page, and will-change keeps WebKit from clipping it in a slide. */
function iframe(source: "src" | "data-src", url: string, rest: string): string {
  const address = url.replaceAll("&", "&amp;").replaceAll('"', "%22");
  return `<iframe ${source}="${address}" ${rest} data-external="1" style="border: 0; will-change: transform" allow="fullscreen"></iframe>`;
}

/** The app in a reveal.js slide. The closing tag is in two pieces, since this code itself stands in a script. */
export function slideFrame(url: string, rest: string): string {
  return `${iframe("data-src", url, rest)}\n<script>${slideScript}<${["/", "script>"].join("")}`;
}

export const snippets: Record<string, (url: string) => string> = {
  "Plain iframe": (url) => iframe("src", url, 'width="960" height="540" title="cellwake"'),
  "reveal.js": (url) => `<section>\n${slideFrame(url, 'class="r-stretch" width="100%" title="cellwake"')}\n</section>`,
  Quarto: (url) =>
    `## Waking access points\n\n\`\`\`{=html}\n${slideFrame(url, 'width="100%" height="560" title="cellwake"')}\n\`\`\``,
};
