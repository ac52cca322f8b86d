// What the manual's pages do with a script: keep a theme, and fit their addresses to where the site stands.

const { dataset } = document.documentElement;
const themeKey = "cellwake-manual-theme";

/** A sandbox or a browser's settings may refuse the store. The theme then lasts for this page. */
function withStore<T>(use: (store: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

let theme = withStore((store) => store.getItem(themeKey)) === "light" ? "light" : "dark";
const showTheme = () => (dataset.theme = theme);
showTheme();
addEventListener("beforeprint", () => (dataset.theme = "light"));
addEventListener("afterprint", showTheme);

// A host that strips the trailing slash serves manual/index.html as /manual.
if (location.pathname.endsWith("/manual"))
  document.head.append(Object.assign(document.createElement("base"), { href: `${location.pathname}/` }));

function fitAddresses(): void {
  if (location.protocol === "file:") {
    // From a disk, only the single file runs.
    for (const link of document.querySelectorAll<HTMLAnchorElement>('a[href^="../index.html"]'))
      link.pathname = link.pathname.replace(/index\.html$/, "cellwake.html");
    return;
  }
  const site = new URL("..", document.baseURI).href;
  for (const code of document.querySelectorAll("code.language-text"))
    code.textContent = code.textContent.replaceAll("https://example.org/cellwake/", () => site);
}

addEventListener("DOMContentLoaded", () => {
  fitAddresses();
  const button = document.getElementById("theme");
  button?.removeAttribute("hidden");
  button?.addEventListener("click", () => {
    theme = theme === "light" ? "dark" : "light";
    showTheme();
    withStore((store) => store.setItem(themeKey, theme));
  });
});
