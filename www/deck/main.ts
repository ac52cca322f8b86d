import Reveal from "reveal.js";
import Notes from "reveal.js/plugin/notes";

// From a disk the site cannot fetch its files, but the single file needs none.
if (location.protocol === "file:")
  for (const frame of document.querySelectorAll("iframe"))
    frame.dataset.link = frame.dataset.link?.replace("index.html", "cellwake.html");

// Each slide's notes start with its time.
for (const notes of document.querySelectorAll<HTMLElement>("[data-minutes]")) {
  notes.prepend(Object.assign(document.createElement("p"), { textContent: `${notes.dataset.minutes} min` }));
}

const size = { width: 1280, height: 720, margin: 0.02 };
void new Reveal({ ...size, hash: true, transition: "fade", plugins: [Notes] }).initialize();
