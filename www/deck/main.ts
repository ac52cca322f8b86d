import Reveal from "reveal.js";
import Notes from "reveal.js/plugin/notes";

// From a disk the site cannot fetch its files, but the single file needs none.
if (location.protocol === "file:") {
  for (const attribute of ["data-link", "href"]) {
    for (const element of document.querySelectorAll(`[${attribute}^="../index.html"]`)) {
      element.setAttribute(attribute, element.getAttribute(attribute)?.replace("index.html", "cellwake.html") ?? "");
    }
  }
}

void new Reveal({ hash: true, width: 1280, height: 720, margin: 0.06, plugins: [Notes] }).initialize();
