// The page's version and its BibTeX. CITATION.cff has the same, for a repository's host.

import { version } from "./version";

const bibtex = `@misc{beerten2024location,
  author = {Robbert Beerten and Vida Ranjbar and Andrea P. Guevara and Hazem Sallouha and Sofie Pollin},
  title = {Location-Based Load Balancing for Energy-Efficient Cell-Free Networks},
  year = {2024},
  eprint = {2404.18799},
  archivePrefix = {arXiv},
  url = {https://arxiv.org/abs/2404.18799}
}

@misc{cellwake,
  author = {{The cellwake authors}},
  title = {{cellwake}},
  year = {2026},
  note = {Version ${version}},
  url = {https://github.com/cellwake/cellwake}
}`;

export const citation =
  `<p>This is cellwake ${version}. <a href="manual/index.html" data-on-site>Read the manual.</a></p>` +
  `<details class="cite"><summary>Cite the paper and cellwake</summary><pre>${bibtex}</pre></details>`;
