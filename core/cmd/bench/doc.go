// Command bench times cellwake natively, beside ECOS, ECOS_BB and numpy on the same scenarios. Run it by make
// bench. docs/results.md has its main figures.
//
// "Paper size" is K = 7, L = 15 and N = 4, and the networks' seeds start at 1. Times leave out the channel
// statistics unless they say otherwise. The exact search uses every core, and its open gap is the best plan's power
// over the lower bound, less 1.
//
// # Beside ECOS
//
// The rival is ECOS and ECOS_BB from Debian's r-cran-ecosolver, driven by ecos.R. It gets sparse cones that are
// scaled by the noise, and only its own time counts. For the paper's method it solves the same problems as
// cellwake: P2 on every set, and P3 only where P2 fails. The algorithm as printed solves P3 on every set, which
// would take it longer.
//
// Its answers must have the same total power to 1e-4, and for the paper's method the same APs. Any time-out or
// disagreement is printed. Times and ratios are geometric means, and none of cellwake's solves starts from
// another's numbers. ECOS has no channel model, so the second ratio adds cellwake's time for the statistics to both
// sides. At the paper's size its method runs at SE 0.25 to 2.25, and the optimum at SE 0.5 to 1.25, with 20 seeds
// at each target.
//
// # Beside numpy
//
// The rival for local MMSE is lmmse.py, on OpenBLAS, with as many draws. Its time leaves out making the draws and
// the covariances, and cellwake's includes them. Each side gets its best of ten runs. A plan's true SE is the one
// found with 102,400 draws, for the optimum's plan at SE 1 to 5.
//
// # How time grows
//
// The statistics take L·K eigendecompositions of size N, and L·K² short dot products. The paper's method needs them
// only for the APs that it wakes. It makes about K solves, and each Newton step costs K² for every AP awake. The
// APs grow in number with K, so its time grows almost as K⁴.
package main
