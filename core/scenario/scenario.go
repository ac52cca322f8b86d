// Package scenario describes a network to plan: its places, its parameters,
// their defaults and ranges, and the file that holds them.
package scenario

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"
)

// Limits of a scenario.
const (
	MaxAPs         = 1024
	MaxUsers       = 128
	MaxNameLength  = 200
	MaxCoordinateM = 1e8

	formatVersion = 1
)

// Scenario is a network and what is asked of it. Start from [Default] or [Parse].
// Its methods never write to the slices it holds, so a copy is a safe snapshot.
type Scenario struct {
	APs              Nodes   `json:"aps"`
	Users            Nodes   `json:"users"`
	Antennas         int     `json:"antennas"`
	TargetSE         float64 `json:"target_se"`
	FixedPowerW      float64 `json:"p_bb_w"`
	Delta            float64 `json:"delta"`
	MaxPowerW        float64 `json:"p_max_w"`
	NoiseDownDBm     float64 `json:"noise_dl_dbm"`
	NoiseUpDBm       float64 `json:"noise_ul_dbm"`
	PilotPowerW      float64 `json:"pilot_power_w"`
	BandwidthHz      float64 `json:"bandwidth_hz"`
	AreaM            float64 `json:"area_m"`
	APHeightM        float64 `json:"ap_height_m"`
	AngularSpreadDeg float64 `json:"angular_spread_deg"`
	Seed             int64   `json:"seed"`
	ShadowingStdDB   float64 `json:"shadowing_std_db"`
	// WakeS is the seconds of its fixed power that waking an AP costs, and IntervalS
	// those between two decisions.
	WakeS     float64 `json:"wake_s"`
	IntervalS float64 `json:"interval_s"`
	// The path loss at d metres is PathLoss1mDB + 10·PathLossExponent·log10(d).
	PathLoss1mDB     float64 `json:"path_loss_1m_db"`
	PathLossExponent float64 `json:"path_loss_exponent"`
	// LocationErrorM is the standard deviation, on each axis, of where the methods think a user is.
	LocationErrorM float64 `json:"location_error_m"`
	// SpeedMS, ShadowingDistanceM and Traffic shape a day. The second is the
	// distance over which shadowing's correlation falls to 1/e.
	SpeedMS            float64 `json:"speed_m_s"`
	ShadowingDistanceM float64 `json:"shadowing_distance_m"`
	Traffic            Traffic `json:"traffic"`
	// Precoder is [MR] if empty. ChannelDraws are those behind the statistics of [LocalMMSE]; 0 is the default.
	Precoder     Precoder `json:"precoder"`
	ChannelDraws int      `json:"channel_draws"`
	// CoherenceSymbols is the length of a block in which each user has a symbol of pilot. At 0 pilots take no time.
	CoherenceSymbols int `json:"coherence_symbols"`
	// Pilots is how many there are, and then also their length; at 0 each user has its own.
	// PilotIndex, if set, is each user's, in place of the rule of [Scenario.UserPilots].
	Pilots     int   `json:"pilots"`
	PilotIndex []int `json:"pilot_index,omitempty"`
	// SmallCells has each user served by exactly one AP.
	SmallCells bool `json:"small_cells"`
	// SleepShare is the share of its fixed power that a sleeping AP draws.
	SleepShare float64 `json:"sleep_share"`
	// AntennaW adds to an AP's fixed power for each antenna. FronthaulWPerGbps prices the
	// traffic that a serving AP carries, and CentralW is always drawn. See [PowerModel].
	AntennaW          float64 `json:"antenna_w"`
	FronthaulWPerGbps float64 `json:"fronthaul_w_per_gbps"`
	CentralW          float64 `json:"central_w"`
	// In a day, WarmStart lets every method go on from the APs that are awake, and
	// sets are chosen for SINR targets that are MarginDB higher.
	WarmStart bool    `json:"warm_start"`
	MarginDB  float64 `json:"margin_db"`
	// Region, if set, is where nodes are drawn, in place of the square of AreaM.
	Region *Region `json:"region,omitempty"`
	// ShadowingDB, if set, is L rows of K values, in place of those drawn.
	ShadowingDB [][]float64 `json:"shadowing_db,omitempty"`
	// Statistics, if set, replace the channel model.
	Statistics *Statistics `json:"statistics,omitempty"`
	// GainDB, if set, is L rows of K gains, in place of the path loss and the shadowing.
	GainDB Gains `json:"gain_db,omitempty"`
	// Correlation, if set, replaces the antennas' model. Without it, GainDB with no places has independent antennas.
	Correlation *Correlation `json:"correlation,omitempty"`
	// Survey, if set, gives the gains, and the places at which users are drawn.
	Survey *Survey `json:"survey,omitempty"`
}

// Nodes is the APs or the users: List if it is set, else Count drawn from the seed.
type Nodes struct {
	Count int
	List  []Node
}

// Node is an AP or a user, placed in metres.
type Node struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Name string  `json:"name,omitempty"`
	// TargetSE is a user's own target; 0 stands for the scenario's.
	TargetSE float64 `json:"target_se,omitempty"`
	// SeedIndex, if set, is the index under which the node's shadowing is
	// drawn. It lets a node keep its links when one before it is removed.
	SeedIndex *int `json:"seed_index,omitempty"`
}

// Distance returns the metres over ground to another node.
func (n Node) Distance(to Node) float64 {
	dx, dy := to.X-n.X, to.Y-n.Y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy)) // unfused, so that ties stay ties
}

// Region is a rectangle in metres, from its south-west corner.
type Region struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
}

// Kind tells APs from users. Its values are their keys in a file.
type Kind string

// The kinds of node.
const (
	AP   Kind = "aps"
	User Kind = "users"
)

// Default returns the paper's setting.
func Default() Scenario {
	s := Scenario{Precoder: MR}
	for _, p := range parameters {
		p.store(&s, p.Default)
	}
	return s
}

// Complete returns s, with the defaults for WakeS to ShadowingDistanceM if all
// are 0: a struct literal may leave that group out, and Precoder and ChannelDraws too.
func (s Scenario) Complete() Scenario {
	s.Precoder, s.ChannelDraws = cmp.Or(s.Precoder, MR), cmp.Or(s.ChannelDraws, defaultDraws)
	if s.IntervalS == 0 && !slices.ContainsFunc(optionalParameters, func(p Parameter) bool { return p.load(&s) != 0 }) {
		for _, p := range optionalParameters {
			p.store(&s, p.Default)
		}
	}
	return s
}

// PathGainDB returns the gain by the path loss alone, at a distance over ground from an AP.
func (s Scenario) PathGainDB(groundM float64) float64 {
	const leastDistanceM = 1
	return -s.PathLoss1mDB - float64(10*s.PathLossExponent)*math.Log10(max(math.Hypot(groundM, s.APHeightM), leastDistanceM))
}

// Len returns the number of nodes.
func (n Nodes) Len() int {
	if n.List != nil {
		return len(n.List)
	}
	return n.Count
}

// MarshalJSON writes the list, or else the count.
func (n Nodes) MarshalJSON() ([]byte, error) {
	if n.List != nil {
		return json.Marshal(n.List)
	}
	return json.Marshal(n.Count)
}

// MarshalJSON writes a scenario file, which reopens to an equal scenario.
func (s Scenario) MarshalJSON() ([]byte, error) {
	type keys Scenario
	return json.Marshal(struct {
		Version int `json:"version"`
		keys
	}{formatVersion, keys(s.Complete())})
}

// UnmarshalJSON is [Parse].
func (s *Scenario) UnmarshalJSON(data []byte) error {
	parsed, err := Parse(data)
	if err == nil {
		*s = parsed
	}
	return err
}

// Targets returns each user's target spectral efficiency in bit/s/Hz.
func (s Scenario) Targets() []float64 {
	targets := slices.Repeat([]float64{s.TargetSE}, s.Users.Len())
	for k, user := range s.Users.List {
		if user.TargetSE != 0 {
			targets[k] = user.TargetSE
		}
	}
	return targets
}

func (s *Scenario) nodes(kind Kind) *Nodes {
	if kind == AP {
		return &s.APs
	}
	return &s.Users
}

// Validate returns an error that names the first key out of range, and its range.
func (s Scenario) Validate() error {
	s = s.Complete()
	for _, p := range parameters {
		if err := p.check(p.Key, p.load(&s)); err != nil {
			return err
		}
	}
	for _, kind := range []Kind{AP, User} {
		for i, node := range s.nodes(kind).List {
			if err := node.validate(kind); err != nil {
				return fmt.Errorf("%s[%d].%w", kind, i, err)
			}
		}
	}
	if s.Region != nil {
		for _, f := range s.Region.fields() {
			if err := f.allowed.check("region."+f.key, *f.value); err != nil {
				return err
			}
		}
	}
	return cmp.Or(s.Traffic.validate(), s.Precoder.validate(), s.validateCoherence(), s.validatePilots(), s.validateSurvey(), s.validateShadowing(), s.validateStatistics(), s.validateGains())
}

func (n Node) validate(kind Kind) error {
	if err := coordinateRange.check("x", n.X); err != nil {
		return err
	}
	if err := coordinateRange.check("y", n.Y); err != nil {
		return err
	}
	if utf8.RuneCountInString(n.Name) > MaxNameLength {
		return fmt.Errorf("name is over the limit of %d characters", MaxNameLength)
	}
	if n.TargetSE != 0 {
		if kind == AP {
			return fmt.Errorf("target_se is for users only")
		}
		if err := targetRange.check("target_se", n.TargetSE); err != nil {
			return err
		}
	}
	if n.SeedIndex != nil {
		return seedIndexRange.check("seed_index", float64(*n.SeedIndex))
	}
	return nil
}

func (s Scenario) validateShadowing() error {
	if s.ShadowingDB == nil {
		return nil
	}
	if len(s.ShadowingDB) != s.APs.Len() {
		return fmt.Errorf("shadowing_db must have one row for each of the %d APs, not %d", s.APs.Len(), len(s.ShadowingDB))
	}
	for l, row := range s.ShadowingDB {
		if len(row) != s.Users.Len() {
			return fmt.Errorf("shadowing_db[%d] must have one value for each of the %d users, not %d", l, s.Users.Len(), len(row))
		}
		for k, value := range row {
			if !shadowingRange.holds(value) {
				return shadowingRange.check(fmt.Sprintf("shadowing_db[%d][%d]", l, k), value)
			}
		}
	}
	return nil
}

type regionField struct {
	key     string
	value   *float64
	allowed bounds
}

func (r *Region) fields() []regionField {
	return []regionField{
		{"x", &r.X, coordinateRange}, {"y", &r.Y, coordinateRange},
		{"width", &r.Width, extentRange}, {"height", &r.Height, extentRange},
	}
}
