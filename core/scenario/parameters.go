package scenario

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Parameter describes a key that takes one number.
type Parameter struct {
	Key     string  `json:"key"`
	Label   string  `json:"label"`
	Unit    string  `json:"unit"`
	Default float64 `json:"default"`
	bounds
	traits Traits
	field  func(*Scenario) any
}

// bounds is a range of allowed values. Where physics sets no limit, the ranges
// are wide enough for any radio and narrow enough that no product overflows.
type bounds struct {
	min, max     float64
	aboveMin     bool
	wholeNumbers bool
}

func between(lo, hi float64) bounds { return bounds{min: lo, max: hi} }
func whole(lo, hi float64) bounds   { return bounds{min: lo, max: hi, wholeNumbers: true} }

var (
	targetRange     = bounds{min: 0, max: 20, aboveMin: true}
	noiseRange      = between(-250, 50)
	coordinateRange = between(-MaxCoordinateM, MaxCoordinateM)
	extentRange     = between(0, 1e7)
	shadowingRange  = between(-200, 200)
	seedIndexRange  = whole(0, 1e6)
)

var parameters = slices.Concat([]Parameter{
	{"users", "Users (K)", "", 7, whole(1, MaxUsers), Layout | Limits,
		func(s *Scenario) any { return &s.Users }},
	{"aps", "Access points (L)", "", 15, whole(1, MaxAPs), Layout | Limits,
		func(s *Scenario) any { return &s.APs }},
	{"antennas", "Antennas per AP (N)", "", 4, whole(1, 64), Radio | Price,
		func(s *Scenario) any { return &s.Antennas }},
	{"target_se", "Target rate (SE)", "bit/s/Hz", 1.5, targetRange, Demand,
		func(s *Scenario) any { return &s.TargetSE }},
	{"p_bb_w", "Fixed power per AP (P_BB)", "W", 5, between(0, 1e9), Price,
		func(s *Scenario) any { return &s.FixedPowerW }},
	{"delta", "Amplifier inefficiency (Δ)", "", 2, between(1e-12, 1e9), Price,
		func(s *Scenario) any { return &s.Delta }},
	{"p_max_w", "Transmit cap per AP (P_max)", "W", 1, between(1e-12, 1e9), Limits,
		func(s *Scenario) any { return &s.MaxPowerW }},
	{"noise_dl_dbm", "Downlink noise", "dBm", -94, noiseRange, Radio,
		func(s *Scenario) any { return &s.NoiseDownDBm }},
	{"noise_ul_dbm", "Uplink noise", "dBm", -94, noiseRange, Radio,
		func(s *Scenario) any { return &s.NoiseUpDBm }},
	{"pilot_power_w", "Pilot power", "W", 1, between(1e-12, 1e9), Radio,
		func(s *Scenario) any { return &s.PilotPowerW }},
	{"bandwidth_hz", "Bandwidth", "Hz", 20e6, between(1, 1e12), Price,
		func(s *Scenario) any { return &s.BandwidthHz }},
	{"area_m", "Side of the area", "m", 500, between(1, 1e7), Layout,
		func(s *Scenario) any { return &s.AreaM }},
	{"ap_height_m", "AP height", "m", 10, between(0, 1e6), Radio,
		func(s *Scenario) any { return &s.APHeightM }},
	{"angular_spread_deg", "Angular spread", "°", 45, between(0, 360), Radio,
		func(s *Scenario) any { return &s.AngularSpreadDeg }},
	{"shadowing_std_db", "Shadowing spread", "dB", 4, between(0, 40), Layout,
		func(s *Scenario) any { return &s.ShadowingStdDB }},
	// Beyond 2^53 a JSON number would not keep the seed.
	{"seed", "Seed", "", 1, whole(0, 1<<53-1), Layout | Secret,
		func(s *Scenario) any { return &s.Seed }},
}, optionalParameters, []Parameter{
	{"channel_draws", "Draws behind L-MMSE", "", defaultDraws, whole(16, 1<<20), Radio,
		func(s *Scenario) any { return &s.ChannelDraws }},
	{"coherence_symbols", "Symbols in a block (0: pilots take no time)", "", 0, whole(0, 1e6), Radio | Limits,
		func(s *Scenario) any { return &s.CoherenceSymbols }},
	{"pilots", "Pilots (0: one for each user)", "", 0, whole(0, 1e6), Radio | Limits,
		func(s *Scenario) any { return &s.Pilots }},
	{"sleep_share", "Share of the fixed power drawn asleep", "", 0, between(0, 1), Price,
		func(s *Scenario) any { return &s.SleepShare }},
	{"margin_db", "Margin on the targets, in a day", "dB", 0, between(0, 30), Daily,
		func(s *Scenario) any { return &s.MarginDB }},
	{"antenna_w", "Fixed power per antenna", "W", 0, between(0, 1e9), Price,
		func(s *Scenario) any { return &s.AntennaW }},
	{"fronthaul_w_per_gbps", "Fronthaul power per serving AP", "W per Gbit/s", 0, between(0, 1e9), Price,
		func(s *Scenario) any { return &s.FronthaulWPerGbps }},
	{"central_w", "Power of the central unit", "W", 0, between(0, 1e9), Price,
		func(s *Scenario) any { return &s.CentralW }},
})

// optionalParameters are those that [Scenario.Complete] fills in.
var optionalParameters = []Parameter{
	{"wake_s", "Cost of waking an AP, as time awake", "s", 1, between(0, 1e6), Price,
		func(s *Scenario) any { return &s.WakeS }},
	{"interval_s", "Time between decisions", "s", 10, between(1e-3, 1e6), Price,
		func(s *Scenario) any { return &s.IntervalS }},
	{"path_loss_1m_db", "Path loss at 1 m", "dB", 35.4, between(0, 200), Radio,
		func(s *Scenario) any { return &s.PathLoss1mDB }},
	{"path_loss_exponent", "Path loss exponent", "", 2.4, between(0, 8), Radio,
		func(s *Scenario) any { return &s.PathLossExponent }},
	{"location_error_m", "Error in users’ locations", "m", 0, between(0, 1e6), Belief,
		func(s *Scenario) any { return &s.LocationErrorM }},
	{"speed_m_s", "Walking speed, in a day", "m/s", 1, between(0, 1e3), Daily,
		func(s *Scenario) any { return &s.SpeedMS }},
	{"shadowing_distance_m", "Reach of shadowing, in a day", "m", 50, between(1e-2, 1e7), Daily,
		func(s *Scenario) any { return &s.ShadowingDistanceM }},
}

// Parameters lists the keys that take one number.
func Parameters() []Parameter { return slices.Clone(parameters) }

// In returns the parameter's value in a scenario; for a list of nodes, its length.
func (p Parameter) In(s Scenario) float64 { return p.load(&s) }

// Allowed words the parameter's range: "a whole number from 1 to 64".
func (p Parameter) Allowed() string { return p.describe() }

// isOnlyForModel reports whether a setting does nothing but shape the statistics.
func (s Scenario) isOnlyForModel(key string) bool {
	traits := TraitsOf(key)
	if key == "antennas" && s.AntennaW == 0 {
		traits &^= Price
	}
	return key != "statistics" && traits.Has(Layout|Radio) && !traits.Has(Limits|Price)
}

// Idle says why a parameter has no effect on the channel of s, or returns "".
func (s Scenario) Idle(key string) string {
	surveyed := s.Survey != nil
	switch {
	case s.Statistics != nil && s.isOnlyForModel(key):
		return "statistics replace the channel model"
	case key == "pilots" && s.Statistics != nil && s.CoherenceSymbols == 0:
		return "statistics replace the channel model, and their c tells who shares a pilot"
	case s.idleBesideGains(key) != "":
		return s.idleBesideGains(key)
	case key == "channel_draws" && s.Precoder != LocalMMSE:
		return "only the precoder l-mmse takes draws"
	case key == "area_m" && surveyed:
		return "the survey's places set the area"
	case key == "area_m" && s.APs.List != nil && s.Users.List != nil:
		return "it replaces any region as where new nodes are drawn, and every AP and user has its place listed"
	case surveyed && slices.Contains([]string{"shadowing_std_db", "shadowing_distance_m", "path_loss_1m_db", "path_loss_exponent", "ap_height_m"}, key):
		return "the survey gives the gains, so it changes only what predictive expects"
	case key == "shadowing_std_db" && s.ShadowingDB != nil:
		return "shadowing_db gives the shadowing, so it changes only what predictive expects"
	case key == "seed" && s.APs.List != nil && s.Users.List != nil && (surveyed || s.ShadowingDB != nil || s.GainDB != nil) && s.LocationErrorM == 0:
		return "every place and gain is listed, so nothing is left to draw"
	}
	return ""
}

func findParameter(key string) (Parameter, bool) {
	i := slices.IndexFunc(parameters, func(p Parameter) bool { return p.Key == key })
	if i < 0 {
		return Parameter{}, false
	}
	return parameters[i], true
}

func (p Parameter) load(s *Scenario) float64 {
	switch field := p.field(s).(type) {
	case *Nodes:
		return float64(field.Len())
	case *int:
		return float64(*field)
	case *int64:
		return float64(*field)
	default:
		return *field.(*float64)
	}
}

func (p Parameter) store(s *Scenario, value float64) {
	switch field := p.field(s).(type) {
	case *Nodes:
		*field = Nodes{Count: int(value)}
	case *int:
		*field = int(value)
	case *int64:
		*field = int64(value)
	case *float64:
		*field = value
	}
}

func (b bounds) holds(value float64) bool {
	return value >= b.min && value <= b.max &&
		!(b.aboveMin && value == b.min) && !(b.wholeNumbers && value != math.Trunc(value))
}

func (b bounds) describe() string {
	switch {
	case b.wholeNumbers:
		return fmt.Sprintf("a whole number from %.0f to %.0f", b.min, b.max)
	case b.aboveMin:
		return fmt.Sprintf("a number above %g, up to %g", b.min, b.max)
	}
	return fmt.Sprintf("a number from %g to %g", b.min, b.max)
}

func (b bounds) refuse(key, given string) error {
	return fmt.Errorf("%s must be %s, not %s", key, b.describe(), given)
}

func (b bounds) check(key string, value float64) error {
	if b.holds(value) {
		return nil
	}
	return b.refuse(key, strconv.FormatFloat(value, 'g', -1, 64))
}

// read takes a number as a person types it.
func (b bounds) read(key, text string) (float64, error) {
	value, err := strconv.ParseFloat(strings.Replace(strings.TrimSpace(text), "−", "-", 1), 64)
	if err != nil {
		return 0, b.refuse(key, input.Quote(text))
	}
	if !b.holds(value) {
		return 0, b.refuse(key, input.Clip(text))
	}
	return value, nil
}
