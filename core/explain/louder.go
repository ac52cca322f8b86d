package explain

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/power"
)

// Hearing is what one user receives, in units of the noise's power, and the rate that it gives.
type Hearing struct {
	Signal float64 `json:"signal"`
	// Interference is all that grows with the power and carries no data: others' beams, and its own fluctuation.
	Interference float64 `json:"interference"`
	SE           float64 `json:"se"`
}

// AtEqualPower returns what each user hears when each of some APs sends transmitW in all, split equally among the
// users. It shows why more power is no cure: the interference grows with the signal.
func AtEqualPower(ctx context.Context, network *channel.Network, aps []int, transmitW float64) ([]Hearing, error) {
	s := network.Scenario()
	if s.SmallCells {
		return nil, errors.New("a small cell sends to its own users only, so its power cannot be split among all")
	}
	users, rows := make([]Hearing, s.Users.Len()), make([]*power.Row, len(aps))
	for j, l := range aps {
		var err error
		if l < 0 || l >= s.APs.Len() {
			return nil, errors.New("an AP that does not exist cannot send")
		} else if rows[j], err = network.MeasureContext(ctx, l); err != nil {
			return nil, err
		}
	}
	eachW := transmitW / float64(len(users))
	rhoW := slices.Repeat([][]float64{slices.Repeat([]float64{eachW}, len(users))}, len(rows))
	for k, se := range power.AchievedSE(rows, rhoW) {
		gain := 0.0
		for _, row := range rows {
			gain += row.B[k]
		}
		if signal := gain * gain * eachW; se > 0 {
			users[k] = Hearing{signal, max(0, signal/math.Expm1(se*math.Ln2)-1), se * s.DataShare()}
		}
	}
	return users, nil
}
