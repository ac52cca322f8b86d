package channel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/sites/internal/array"
)

// An order is a letter for each axis: setup, AP, user, a map's y and x, an antenna (n, m), or a coordinate.
var axisLetters = map[string]byte{"setup": 's', "ap": 'l', "user": 'k', "y": 'y', "x": 'x'}

// sizes is the length of each axis, by its letter; 0 where it is not known.
type sizes map[byte]int

// view is an array whose axes are known. An axis that it lacks has the stride 0.
type view struct {
	*array.Array
	order   string
	sizes   sizes
	strides [128]int
}

// viewOf fits an order to an array, if that agrees with the sizes known. MATLAB leaves out trailing axes of length 1, and gives a vector two.
func viewOf(a *array.Array, order string, known sizes) *view {
	shape, strides := slices.Clone(a.Shape), a.Strides()
	for at := len(shape) - 1; at >= 0 && len(shape) > len(order); at-- {
		if shape[at] == 1 {
			shape, strides = slices.Delete(shape, at, at+1), slices.Delete(strides, at, at+1)
		}
	}
	for len(shape) < len(order) && (a.IsColumnMajor || len(shape) < 2) {
		shape, strides = append(shape, 1), append(strides, 0)
	}
	if len(shape) != len(order) {
		return nil
	}
	v := &view{Array: a, order: order, sizes: sizes{}}
	for i, axis := range []byte(order) {
		if want := known[axis]; want > 0 && want != shape[i] || axis == 'c' && shape[i] != 2 && shape[i] != 3 {
			return nil
		}
		v.sizes[axis], v.strides[axis] = shape[i], strides[i]
	}
	if v.sizes['n'] != v.sizes['m'] {
		return nil
	}
	return v
}

// firstView takes the first of some orders that fits.
func firstView(a *array.Array, known sizes, orders ...string) *view {
	for _, order := range orders {
		if v := viewOf(a, order, known); v != nil {
			return v
		}
	}
	return nil
}

func (v *view) has(axis byte) bool { return v.sizes[axis] > 1 }

func (v *view) link(setup, ap, user int) int {
	return setup*v.strides['s'] + ap*v.strides['l'] + user*v.strides['k']
}

// extent is the sizes of a view of links, with one setup if it has no such axis.
func (v *view) extent() sizes {
	return sizes{'s': max(1, v.sizes['s']), 'l': v.sizes['l'], 'k': v.sizes['k']}
}

// axes words the order, as a person gives it.
func (v *view) axes() string {
	words := strings.NewReplacer("s", "setup", "l", "ap", "k", "user", "n", "antenna", "m", "antenna")
	return words.Replace(strings.Join(strings.Split(v.order, ""), ","))
}

func parseAxes(axes []string) (order string, err error) {
	for _, axis := range axes {
		order += string(axisLetters[strings.ToLower(strings.TrimSpace(axis))])
	}
	if sorted := string(slices.Sorted(slices.Values([]byte(order)))); !slices.Contains([]string{"", "kl", "kls", "lxy"}, sorted) {
		return "", fmt.Errorf("the axes must be ap and user with or without setup, or ap, y and x, each once and in any order, not %q", strings.Join(axes, ","))
	}
	return order, nil
}

// gainOrders lists the likeliest first: MATLAB's code puts the setups last, and Python's first.
func gainOrders(a *array.Array, isMATLAB bool) []string {
	switch long := len(slices.DeleteFunc(slices.Clone(a.Shape), func(length int) bool { return length == 1 })); {
	case len(a.Shape) <= 2 || len(a.Shape) > 3 && long <= 2:
		return []string{"lk", "kl"}
	case isMATLAB:
		return []string{"lks", "kls", "slk", "skl", "lsk", "ksl"}
	}
	return []string{"slk", "skl", "lks", "kls", "lsk", "ksl"}
}

func covarianceOrders(isMATLAB bool) []string {
	textbook, python := []string{"nmlk", "nmlks", "nmkl", "nmkls"}, []string{"lknm", "slknm", "klnm", "sklnm"}
	if isMATLAB {
		return append(textbook, python...)
	}
	return append(python, textbook...)
}

// placeView fits the places of the APs (l) or the users (k): complex numbers, or rows of two or three coordinates.
func placeView(a *array.Array, node string, known sizes) *view {
	orders := "sNc Ncs cNs scN Nc cN"
	if a.IsComplex && a.IsColumnMajor {
		orders = "Ns sN N"
	} else if a.IsComplex {
		orders = "sN Ns N"
	}
	if known['s'] == 1 { // so that a square array is not taken for setups of one
		orders = map[bool]string{true: "N ", false: "Nc cN "}[a.IsComplex] + orders
	}
	return firstView(a, known, strings.Fields(strings.ReplaceAll(orders, "N", node))...)
}
