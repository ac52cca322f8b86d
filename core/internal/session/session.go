// Package session lets a sweep ask for a fresh process of a method that runs in one.
package session

import "github.com/cellwake/cellwake/core/plan"

// Session is one process, which answers in the order asked.
type Session interface {
	plan.Decider
	End()
}

// Offer is a method that can also be run in sessions.
type Offer struct {
	plan.Decider
	Open func() Session
}

// OpenerOf returns what opens a method's sessions, or nil if it has none.
func OpenerOf(newDecider func() plan.Decider) (open func() Session) {
	defer func() { _ = recover() }() // the referee reports a panic, when the method's turn comes
	offer, _ := newDecider().(Offer)
	return offer.Open
}
