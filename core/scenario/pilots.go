package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// UserPilots returns each user's pilot, from 0. Unless PilotIndex lists them, the users choose in order, and each
// takes the pilot whose nearest holder is farthest away. With no places, user k takes pilot k mod Pilots.
func (s Scenario) UserPilots() []int {
	pilots := slices.Grow(slices.Clone(s.PilotIndex), s.Users.Len())
	var users []Node
	if s.Pilots > 0 && len(pilots) < s.Users.Len() && s.HasPlaces() {
		users = s.Place(User)
	}
	for k := len(pilots); k < s.Users.Len(); k++ {
		switch {
		case s.Pilots == 0:
			pilots = append(pilots, k)
		case users == nil:
			pilots = append(pilots, k%s.Pilots)
		default:
			pilots = append(pilots, farthestPilot(users[k], users[:k], pilots, s.Pilots))
		}
	}
	return pilots
}

func farthestPilot(user Node, holders []Node, held []int, count int) int {
	// One of the first few is free, however many there are.
	nearestM := slices.Repeat([]float64{math.Inf(1)}, min(count, len(holders)+1))
	for i, pilot := range held {
		if pilot < len(nearestM) {
			nearestM[pilot] = min(nearestM[pilot], user.Distance(holders[i]))
		}
	}
	return slices.Index(nearestM, slices.Max(nearestM))
}

// fitPilots cuts or extends listed pilots to the users.
func (s *Scenario) fitPilots() {
	if s.PilotIndex != nil {
		s.PilotIndex = s.PilotIndex[:min(len(s.PilotIndex), s.Users.Len())]
		s.PilotIndex = s.UserPilots()
	}
}

func (s Scenario) validatePilots() error {
	switch {
	case s.PilotIndex == nil:
		return nil
	case s.Pilots == 0:
		return errors.New("pilot_index needs pilots, the number of pilots that it chooses from")
	case len(s.PilotIndex) != s.Users.Len():
		return fmt.Errorf("pilot_index must have a pilot for each of the %d users, not %d", s.Users.Len(), len(s.PilotIndex))
	}
	for k, pilot := range s.PilotIndex {
		if err := whole(0, float64(s.Pilots-1)).check(fmt.Sprintf("pilot_index[%d]", k), float64(pilot)); err != nil {
			return fmt.Errorf("%w: the %d pilots are numbered from 0", err, s.Pilots)
		}
	}
	return nil
}

// applyPilotIndex counts the pilots, unless their number is known.
func (s *Scenario) applyPilotIndex(value gjson.Result, pilotsGiven bool) error {
	if s.PilotIndex = nil; absent(value) {
		return nil
	}
	elements, ok := input.Elements(value, MaxUsers)
	if !ok {
		return fmt.Errorf("pilot_index lists more than the limit of %d users", MaxUsers)
	}
	var pilots []int
	for k, element := range elements {
		pilot, err := whole(0, 1e6-1).number(fmt.Sprintf("pilot_index[%d]", k), element)
		if err != nil {
			return err
		}
		pilots = append(pilots, int(pilot))
	}
	switch {
	case s.Pilots == 0 && slices.Equal(pilots, s.UserPilots()): // as a method is told them
		return nil
	case s.Pilots == 0 && !pilotsGiven:
		s.Pilots = slices.Max(pilots) + 1
	}
	s.PilotIndex = pilots
	return nil
}
