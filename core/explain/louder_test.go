package explain

import (
	"math"
	"testing"

	"github.com/cellwake/cellwake/core/channel"
	"github.com/cellwake/cellwake/core/scenario"
)

func TestSignalAndInterferenceGrowTogether(t *testing.T) {
	s := scenario.Default()
	s.CoherenceSymbols = 200
	network, err := channel.New(s)
	if err != nil {
		t.Fatal(err)
	}
	aps := []int{2, 9}
	for _, transmitW := range []float64{1e-4, 1} {
		users, err := AtEqualPower(t.Context(), network, aps, transmitW)
		if err != nil {
			t.Fatal(err)
		}
		eachW := transmitW / float64(len(users))
		for k, user := range users {
			gain, leak := 0.0, 0.0
			for _, l := range aps {
				gain += network.Measure(l).B[k]
				for _, v := range network.Measure(l).Variances()[k] {
					leak += v
				}
			}
			want := (1 - 7.0/200) * math.Log2(1+gain*gain*eachW/(leak*eachW+1))
			if math.Abs(user.SE/want-1) > 1e-9 || math.Abs(user.Interference/(leak*eachW)-1) > 1e-6 {
				t.Errorf("user %d at %g W: got %+v, want SE %g and interference %g", k, transmitW, user, want, leak*eachW)
			}
		}
	}
	if users, err := AtEqualPower(t.Context(), network, nil, 1); err != nil || users[0] != (Hearing{}) {
		t.Errorf("with no AP: %v, %v", users, err)
	}
	if _, err := AtEqualPower(t.Context(), network, []int{15}, 1); err == nil {
		t.Error("an AP that does not exist was accepted")
	}
}
