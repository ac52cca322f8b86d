// Package power solves the paper's convex problems on a given set of APs: P2,
// the least transmit power that meets every target, and P3, the users' slacks
// when no power does. It also finds the highest target that all users can share.
//
// A set of APs is given as its [Row] values; results follow their order.
//
// # P2
//
// In the amplitudes √ρ, P2 is a second-order cone program. Its dual has one multiplier λ for each user, and its
// optimum is the fixed point λ = T(λ) of a monotone, concave map, which Newton's method finds. Sometimes the
// present beams cannot meet the targets at any power. The solver then adjusts λ until all users are equally far
// from their targets. Either Newton's method then works, or λ ≤ T(λ) proves that the caps allow too little power.
// If an AP's cap binds, a damped Newton search finds its price.
//
// T needs each user's best beam at the present λ, and only that step differs between radios:
//
//   - With a pilot for each user, the beam has a closed form.
//   - With shared pilots, it solves a small convex problem, with one complex number for each other user of the
//     pilot. Some APs then send that user nothing.
//   - With small cells, it comes from the one AP that is cheapest for that user, so the fixed point also has the
//     best choice of APs.
//
// With small cells no price can mend a broken cap, since a user cannot be split between APs. The solver then
// branches: a user either keeps its AP or is barred from it. That work is bounded, and a solution says if it was
// cut short.
//
// A feasible answer has been checked against every SINR target, to 1e-8. "Infeasible" otherwise rests on the proof
// above, to 1e-11. Anything else is reported as an error. SINR targets under 1e-30 are raised to that. The max-min
// SE comes from a bisection on P2, and the value returned can always be met.
//
// # P3
//
// P3 is zero exactly when P2 is feasible, so it is solved only after P2 has failed. An accelerated iteration on 2K
// numbers nearly always reaches its optimality conditions. With shared pilots the caps often bind, so the iteration
// also carries a price for each AP's cap. If it does not end within the caps, a primal-dual interior-point method
// takes over, with its Newton system reduced to size 2K. If rounding stops that early, it starts once more from
// higher powers. With small cells, P3 holds each user to the AP that P2's dual chose last.
//
// The slowest solves are those that need the interior-point method, and those in which P2 has to branch.
package power
