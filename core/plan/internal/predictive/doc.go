// Package predictive learns the path loss from what it has measured, predicts the
// sleeping APs, and wakes one only when the likely saving exceeds the price.
//
// An AP's position tells everything about its channels except the shadowing. Predictive keeps a probability
// distribution for each unknown gain, and repeats three steps.
//
//  1. Learn. It fits a path loss, and the spread around it, to the links measured so far, by Bayesian regression.
//     It keeps the scenario's path loss until the measurements speak against it. It leaves out of that fit any
//     links that are not heard at all, and learns separately how the chance of being heard falls with distance.
//  2. Weigh. It lists promising sets that include sleeping APs, and solves each on many random samples of the
//     gains. That gives the set's chance of beating the best measured plan, and the saving to expect. In a building
//     it also tries each way of replacing two APs by one that sleeps.
//  3. Wake or stop. If the best set's expected saving exceeds the price of waking, it wakes those of its APs that
//     the other good sets share most. Otherwise it serves from the best measured plan.
//
// While it has no plan, it keeps waking the most promising APs, so it says "infeasible" only when that is proven.
// It limits its effort by counting operations rather than seconds, so its results repeat.
//
// The expected savings are scaled in two cases. In a building, the best-looking of many sets usually disappoints,
// so savings count at 55%, or at 25% in a day. Those constants were chosen on invented buildings and on two public
// surveys. Under local MMSE savings count 1.6 times, because the samples miss what nulls can do.
//
// # In a day
//
// Predictive remembers a limited number of earlier measurements, and interpolates between them by kriging. After a
// warm start it also looks ahead. It assumes that each user walks on as before, estimates the chance that a set of
// APs will miss a target before the next decision, and adds a price for that. A margin raises this price too. In a
// large network it keeps a safe set, without weighing others, until users have walked half the shadowing distance.
// It is never told a later place or gain. The day's constants were tuned on seeds 101 to 108.
package predictive
