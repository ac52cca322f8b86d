package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestPlacesAreHeldAgainstTheGains(t *testing.T) {
	python := pythonWithNumpy(t)
	inFolder(t, nil)
	runScript(t, python, "-c", `import numpy as np
rng = np.random.default_rng(1)
def gains(aps, users, at_1m, slope):
    distance = np.linalg.norm(aps[:, None] - users, axis=2)
    return -at_1m - slope * np.log10(distance) + rng.normal(0, 6, distance.shape)
aps, users = rng.uniform(0, 1000, (30, 2)), rng.uniform(0, 1000, (20, 2))
g = gains(aps, users, 30.5, 36.7)
np.savez("town.npz", beta=g, ap_pos=aps, ue_pos=users)
np.savez("shuffled.npz", beta=g, ap_pos=aps, ue_pos=users[::-1])
np.savez("room.npz", beta=gains(aps / 100, users / 100, 61, 30), ap_pos=aps / 100, ue_pos=users / 100)
np.savez("country.npz", beta=gains(aps * 8, users * 8, 15, 35), ap_pos=aps / 125, ue_pos=users / 125)
cells = np.stack(np.meshgrid(np.arange(8) * 50.0 + 1, np.arange(5) * 50.0 + 1), axis=2)
g = gains(aps[:4], cells.reshape(-1, 2), 35, 24).reshape(4, 5, 8)
np.savez("map.npz", path_gain=g, cell_centers=cells / 1000, tx_positions=aps[:4] / 1000)`)
	const unit, order = `in km or another unit`, `do not fall with distance`
	for flags, want := range map[string]string{
		"town.npz": "", "room.npz": "", "shuffled.npz": order,
		"country.npz": unit, "country.npz --unit km": "", "map.npz": unit, "map.npz --unit km": "",
	} {
		_, stderr, code := call("", strings.Fields("maxmin -N 1 --channel "+flags)...)
		if got := regexp.MustCompile(unit + "|" + order).FindString(stderr); got != want || code != exitAnswer {
			t.Errorf("%s: exit %d, %s", flags, code, stderr)
		}
	}
	if s := output(t, "", "import", "--channel", "map.npz", "--unit", "km"); !strings.Contains(s, `{"x":51,"y":1}`) {
		t.Errorf("the cells are not in metres: %.900s", s)
	}
	// Degrees are those of the APs' file. The cells are then in metres from its corner.
	aps := write(t, "aps.csv", "x,y\n4,50\n4.001,50\n4,50.001\n4.001,50.001")
	s := output(t, "", "import", "--channel", "map.npz", "--aps", aps, "--unit", "deg")
	if !strings.Contains(s, `{"x":0.051,"y":0.001}`) {
		t.Errorf("the cells were moved: %.900s", s)
	}
	if _, stderr, code := call("", "solve", "--unit", "km"); code != exitBadInput {
		t.Errorf("exit %d, %s", code, stderr)
	}
}
