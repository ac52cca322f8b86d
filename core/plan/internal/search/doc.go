// Package search chooses which APs serve: the paper's mixed-binary problem P1.
// [Search.Local] finds good plans and [Search.Exact] proves the best.
//
// Both rest on one test. For multipliers λ > 0 on the users, let
//
//	share[l,i] = λ_i b[l,i]² / (γ_i (1 + Σ_k λ_k v[l,k,i]))
//
// be the share of user i's need that AP l covers. It does not depend on which
// other APs serve. If a set's shares sum to at most 1 for every user, P2's dual
// proves that the set needs at least Σλ watts; if to at least 1 for every user,
// it needs at most that, caps aside.
//
// Shared pilots only lower the shares, and with small cells only a user's best share
// counts. So the first of these proofs holds for both, and the solver gives their sums.
//
// # The exact search
//
// It tries sets in order of size, and proves its answer to a relative gap of 5e-7. A node of its tree divides the
// APs into groups, and says how many to pick from each. The node's bound lets every user make its own best picks.
// That is tight when a group's APs are alike, so groups are split into halves of similar APs. Local search and tabu
// search supply the first plan. Sets that no bound rules out are solved by P2, caps included. The search runs on
// all cores, and finds the same answer on any number of them.
//
// Two more bounds help where the tree is slow. Their files have the derivations.
//
//   - Crowding (crowding.go) rules out small sets without a tree. Users who share an AP leak into each other's
//     beams, so one AP can carry only so much of their signals. The lower bound is the fixed power of the smallest
//     size that remains, plus the amplifiers' power with every AP on.
//   - A convex relaxation (relaxation.go) lets APs be partly on. It is tight when APs are so cheap that many serve.
//     If it starts higher than the other bounds, the search uses it instead, and decides on one AP at a time.
//
// The search is slowest when interference calls for many APs, and there are many more to choose from. It needs both
// of its local searches and both of its clusterings, for its speed and to keep its released answers.
//
// # The curve
//
// The least transmit power of n APs depends on no price, so one curve serves every P_BB and Δ. Its search is
// bounded by a count of operations, and skips some counts on a very large network. A better plan that is already
// known takes its point's place, and the larger counts are built on it.
package search
