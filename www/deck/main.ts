import Reveal from "reveal.js";

void new Reveal({ hash: true, width: 1280, height: 720, margin: 0.06 }).initialize();
