package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"
)

// Gains is a row of large-scale gains in dB for each AP. −Inf is "not heard", and is null in a file.
type Gains [][]float64

// MarshalJSON writes "not heard" as null.
func (g Gains) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for l, row := range g {
		if l > 0 {
			text = append(text, ',')
		}
		text = append(text, '[')
		for i, gain := range row {
			if i > 0 {
				text = append(text, ',')
			}
			if math.IsInf(gain, -1) {
				text = append(text, "null"...)
			} else {
				text = strconv.AppendFloat(text, gain, 'g', -1, 64)
			}
		}
		text = append(text, ']')
	}
	return append(text, ']'), nil
}

// UnheardDB returns the gain that stands for "not heard": 30 dB under the weakest heard.
func (g Gains) UnheardDB() float64 {
	weakest := math.Inf(1)
	for _, row := range g {
		for _, gain := range row {
			if gain < weakest && gain >= gainRange.min {
				weakest = gain
			}
		}
	}
	return weakest - 30
}

func (g Gains) validate(key string, aps, columns int, noun string) error {
	if len(g) != aps {
		return fmt.Errorf("%s must have one row for each of the %d APs, not %d", key, aps, len(g))
	}
	heard := false
	for l, row := range g {
		if len(row) != columns {
			return fmt.Errorf("%s[%d] must have one value for each of the %d %ss, not %d", key, l, columns, noun, len(row))
		}
		for i, gain := range row {
			if gain >= gainRange.min && gain <= gainRange.max {
				heard = true
			} else if !(gain < -math.MaxFloat64) {
				return gainRange.check(fmt.Sprintf("%s[%d][%d]", key, l, i), gain)
			}
		}
	}
	if !heard {
		return fmt.Errorf("%s has no AP heard at any %s", key, noun)
	}
	return nil
}

// Fixed names what ties the channel to the present APs and users, or returns "". Such nodes cannot move, come or go.
func (s Scenario) Fixed() string {
	switch {
	case s.Statistics != nil:
		return "statistics"
	case s.GainDB != nil:
		return "your own gains"
	case s.Correlation != nil:
		return "your own covariances"
	}
	return ""
}

func (s Scenario) errFixedNodes() error {
	return fmt.Errorf("%s hold the channels of their own APs and users: none can be moved, added or removed", s.Fixed())
}

func (s Scenario) validateGains() error {
	switch c := s.Correlation; {
	case s.Survey != nil && (s.GainDB != nil || c != nil):
		return errors.New("gain_db and correlation cannot stand beside a survey, whose users are drawn from its places")
	case s.GainDB != nil && s.ShadowingDB != nil:
		return errors.New("shadowing_db cannot stand beside gain_db, which holds the shadowing already")
	case c != nil && (c.aps != s.APs.Len() || c.users != s.Users.Len() || c.antennas != s.Antennas):
		return fmt.Errorf("correlation is for %d APs, %d users and %d antennas, not %d, %d and %d", c.aps, c.users, c.antennas, s.APs.Len(), s.Users.Len(), s.Antennas)
	case s.GainDB != nil:
		return s.GainDB.validate("gain_db", s.APs.Len(), s.Users.Len(), "user")
	}
	return nil
}

// applyGains takes L and K from the matrix, unless the nodes are listed or were just counted.
func (s *Scenario) applyGains(value gjson.Result, apsGiven, usersGiven bool) (err error) {
	if s.GainDB = nil; absent(value) {
		return nil
	}
	shape := matrixShape{key: "gain_db", mostRows: MaxAPs, mostColumns: MaxUsers, columnNoun: "users", allowed: gainRange, nullable: true}
	// MATLAB writes a row and a column alike.
	if aps := s.APs.Len(); apsGiven || s.APs.List != nil || aps == 1 {
		shape.rows = aps
	} else if users := s.Users.Len(); (usersGiven || s.Users.List != nil) && users > 1 {
		shape.rows = 1
	}
	if s.GainDB, err = shape.parse(value); err == nil {
		s.countNodes(len(s.GainDB), len(s.GainDB[0]), apsGiven, usersGiven)
	}
	return err
}

// countNodes takes the counts that an array gives, unless the nodes are listed or were just counted.
func (s *Scenario) countNodes(aps, users int, apsGiven, usersGiven bool) {
	if !apsGiven && s.APs.List == nil && s.APs.Count != aps {
		s.APs.Count, s.ShadowingDB = aps, nil
	}
	if !usersGiven && s.Users.List == nil && s.Users.Count != users {
		s.Users.Count, s.ShadowingDB = users, nil
	}
}

var gainKeys = []string{"shadowing_std_db", "path_loss_1m_db", "path_loss_exponent", "ap_height_m"}

// idleBesideGains is [Scenario.Idle] for a scenario's own gains and covariances.
func (s Scenario) idleBesideGains(key string) string {
	switch {
	case s.GainDB != nil && !s.HasPlaces() && (slices.Contains(gainKeys, key) || slices.Contains([]string{"seed", "area_m", "angular_spread_deg", "location_error_m"}, key)):
		return "gain_db gives the gains, and there are no places"
	case s.GainDB != nil && slices.Contains(gainKeys, key):
		return "gain_db gives the gains, so it changes only what predictive expects"
	case s.Correlation != nil && key == "angular_spread_deg":
		return "correlation gives the covariances, so it changes only what predictive expects"
	}
	return ""
}
