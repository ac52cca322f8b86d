package scenario

// PowerModel is what a network draws, given how many APs serve and what they transmit:
//
//	total = central + F × (serving + sleep share × asleep) + fronthaul × serving + Δ × Σρ
//
// where F, an AP's fixed power, is that of its baseband and its antennas. With small cells
// each bit goes to one AP, so the fronthaul counts once. Get one from [Scenario.PowerModel].
type PowerModel struct {
	aps                       int
	fixedW, sleepShare, delta float64
	fronthaulW, centralW      float64
	wakeS, intervalS          float64
	isFronthaulOnce           bool
}

// PowerParts is a network's power, part by part.
type PowerParts struct {
	CentralW   float64 `json:"central_w"`
	SleepingW  float64 `json:"sleeping_w"`
	FixedW     float64 `json:"fixed_w"`
	FronthaulW float64 `json:"fronthaul_w"`
	AmplifierW float64 `json:"amplifier_w"`
}

// TotalW returns the sum of the parts.
func (p PowerParts) TotalW() float64 {
	return p.FixedW + p.SleepingW + p.AmplifierW + p.FronthaulW + p.CentralW
}

// PowerModel returns the scenario's bill.
func (s Scenario) PowerModel() PowerModel {
	m := PowerModel{
		aps: s.APs.Len(), fixedW: s.FixedPowerW + float64(float64(s.Antennas)*s.AntennaW), sleepShare: s.SleepShare,
		delta: s.Delta, centralW: s.CentralW, wakeS: s.WakeS, intervalS: s.IntervalS, isFronthaulOnce: s.SmallCells,
	}
	if s.FronthaulWPerGbps > 0 {
		sumSE := 0.0
		for _, target := range s.Targets() {
			sumSE += target
		}
		m.fronthaulW = s.FronthaulWPerGbps * s.BandwidthHz * sumSE / 1e9
	}
	return m
}

// Parts returns the power when so many APs serve, and transmit so much in all.
func (m PowerModel) Parts(serving int, transmitW float64) PowerParts {
	parts := m.Idle(serving)
	parts.FronthaulW, parts.AmplifierW = m.fronthaulOfAP()*float64(serving), m.AmplifierW(transmitW)
	if m.isFronthaulOnce && serving > 0 {
		parts.FronthaulW = m.fronthaulW
	}
	return parts
}

// Idle returns the power when so many APs are awake, and serve nobody.
func (m PowerModel) Idle(awake int) PowerParts {
	return PowerParts{CentralW: m.centralW, FixedW: m.fixedW * float64(awake), SleepingW: m.AsleepW() * float64(m.aps-awake)}
}

// TotalW is the sum of [PowerModel.Parts]. From one AP up it is BaseW + serving × ServingW + AmplifierW.
func (m PowerModel) TotalW(serving int, transmitW float64) float64 {
	return m.Parts(serving, transmitW).TotalW()
}

// BaseW returns the part of the total that no plan can change.
func (m PowerModel) BaseW() float64 { return m.Idle(0).TotalW() + (m.fronthaulW - m.fronthaulOfAP()) }

// ServingW returns what one more serving AP adds to the total, before it transmits.
func (m PowerModel) ServingW() float64 { return m.awakeW() + m.fronthaulOfAP() }

// AmplifierW returns what the amplifiers draw to transmit so much.
func (m PowerModel) AmplifierW(transmitW float64) float64 { return m.delta * transmitW }

// FixedW returns F: what an AP draws while it is awake and serves nobody.
func (m PowerModel) FixedW() float64 { return m.fixedW }

// AsleepW returns what a sleeping AP draws.
func (m PowerModel) AsleepW() float64 { return m.sleepShare * m.fixedW }

// DrawW returns what a serving AP draws, with its fronthaul, when it transmits so much. With small cells it carries only this share of the traffic.
func (m PowerModel) DrawW(transmitW, trafficShare float64) float64 {
	return m.fixedW + m.fronthaulOfAP() + trafficShare*(m.fronthaulW-m.fronthaulOfAP()) + m.AmplifierW(transmitW)
}

func (m PowerModel) fronthaulOfAP() float64 {
	if m.isFronthaulOnce {
		return 0
	}
	return m.fronthaulW
}

// WakePriceW returns the power that waking one AP at every decision amounts to.
func (m PowerModel) WakePriceW() float64 { return m.awakeW() * m.wakeS / m.intervalS }

func (m PowerModel) awakeW() float64 { return (1 - m.sleepShare) * m.fixedW }

// TrafficShare returns the share of all targets that belongs to the users on whom an AP spends some power.
func (s Scenario) TrafficShare(rhoW []float64) float64 {
	var carried, all float64
	for k, target := range s.Targets() {
		if all += target; k < len(rhoW) && rhoW[k] > 0 {
			carried += target
		}
	}
	return carried / all
}

// AwakeW returns what an AP draws for being awake, beyond what it draws asleep.
func (s Scenario) AwakeW() float64 { return s.PowerModel().awakeW() }

// SleepingW returns what so many sleeping APs draw.
func (s Scenario) SleepingW(aps int) float64 { return s.PowerModel().AsleepW() * float64(aps) }

// WakePriceW is [PowerModel.WakePriceW].
func (s Scenario) WakePriceW() float64 { return s.PowerModel().WakePriceW() }
