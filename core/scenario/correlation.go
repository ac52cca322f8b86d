package scenario

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/tidwall/gjson"

	"github.com/cellwake/cellwake/core/internal/input"
)

// Correlation is an N×N matrix for each link: Hermitian, positive semidefinite,
// and with a mean diagonal of 1. A link's covariance is its gain times this.
type Correlation struct {
	aps, users, antennas int
	values               []complex128
}

// correlationTolerance lets pass what single precision, or printing with four decimals, does to a valid matrix.
const correlationTolerance = 1e-3

// NewCorrelation checks and keeps L×K×N×N values, whose last index runs fastest.
func NewCorrelation(aps, users, antennas int, values []complex128) (*Correlation, error) {
	if min(aps, users, antennas) < 1 || len(values) != aps*users*antennas*antennas {
		return nil, fmt.Errorf("correlation must have %d×%d×%d×%[3]d values, not %d", aps, users, antennas, len(values))
	}
	c, factor := &Correlation{aps, users, antennas, values}, make([]complex128, antennas*antennas)
	for link := range aps * users {
		if fault := faultOf(c.Link(link/users, link%users), factor, antennas); fault != "" {
			return nil, fmt.Errorf("the correlation of AP %d and user %d %s", link/users, link%users, fault)
		}
	}
	return c, nil
}

// Antennas returns N.
func (c *Correlation) Antennas() int { return c.antennas }

// Link returns one link's matrix, row by row. It must not be changed.
func (c *Correlation) Link(ap, user int) []complex128 {
	size := c.antennas * c.antennas
	return c.values[(ap*c.users+user)*size:][:size]
}

func faultOf(r, factor []complex128, n int) string {
	trace := 0.0
	for i := range n {
		for j := range i + 1 {
			if difference := r[i*n+j] - cmplx.Conj(r[j*n+i]); cmplx.IsNaN(difference) || cmplx.IsInf(difference) {
				return "has a value that is NaN or infinite"
			} else if cmplx.Abs(difference) > correlationTolerance {
				return "is not Hermitian"
			}
		}
		trace += real(r[i*n+i])
	}
	// Cholesky's factor exists exactly if no eigenvalue is under the tolerance.
	for i := range n {
		for j := range i + 1 {
			sum := r[i*n+j]
			for p := range j {
				sum -= factor[i*n+p] * cmplx.Conj(factor[j*n+p])
			}
			if pivot := real(sum) + correlationTolerance; j < i {
				factor[i*n+j] = sum / factor[j*n+j]
			} else if pivot > 0 {
				factor[i*n+i] = complex(math.Sqrt(pivot), 0)
			} else {
				return "is not positive semidefinite: it has a negative eigenvalue"
			}
		}
	}
	if mean := trace / float64(n); math.Abs(mean-1) > correlationTolerance {
		return fmt.Sprintf("must have a mean diagonal of 1, not %.4g: its scale belongs in gain_db", mean)
	}
	return ""
}

// MarshalJSON writes {"re": …, "im": …}.
func (c *Correlation) MarshalJSON() ([]byte, error) {
	shape := []int{c.aps, c.users, c.antennas, c.antennas}
	text := appendNested([]byte(`{"re":`), shape, c.values, func(z complex128) float64 { return real(z) })
	text = appendNested(append(text, `,"im":`...), shape, c.values, func(z complex128) float64 { return imag(z) })
	return append(text, '}'), nil
}

func appendNested(text []byte, shape []int, values []complex128, part func(complex128) float64) []byte {
	if len(shape) == 0 {
		return strconv.AppendFloat(text, part(values[0]), 'g', -1, 64)
	}
	mark := byte('[')
	for inner := range slices.Chunk(values, len(values)/shape[0]) {
		text, mark = appendNested(append(text, mark), shape[1:], inner, part), ','
	}
	return append(text, ']')
}

// applyCorrelation takes N from the arrays unless it was just given, and likewise L and K.
func (s *Scenario) applyCorrelation(value gjson.Result, apsGiven, usersGiven, antennasGiven bool) error {
	if s.Correlation = nil; absent(value) {
		return nil
	}
	if !value.IsObject() {
		return fmt.Errorf("correlation must be an object with re and im, not %s", input.Clip(value.Raw))
	}
	given, err := members(value, "correlation.", []string{"re", "im"})
	if err != nil {
		return err
	} else if absent(given["re"]) {
		return errors.New("correlation needs re (L×K×N×N), and im unless that is 0")
	}
	re, im := array{key: "correlation.re"}, array{key: "correlation.im"}
	if err := re.read(given["re"], nil); err != nil {
		return err
	}
	if len(re.shape) == 4 && s.GainDB == nil {
		s.countNodes(re.shape[0], re.shape[1], apsGiven, usersGiven)
	}
	aps, users := s.APs.Len(), s.Users.Len()
	if !antennasGiven {
		s.Antennas = max(1, int(math.Round(math.Sqrt(float64(len(re.values))/float64(aps*users)))))
	}
	if absent(given["im"]) {
		im.shape, im.values = re.shape, make([]float64, len(re.values))
	} else if err := im.read(given["im"], nil); err != nil {
		return err
	}
	for _, part := range []*array{&re, &im} {
		if err := part.expect("L×K×N×N", aps, users, s.Antennas, s.Antennas); err != nil {
			return err
		}
	}
	values := make([]complex128, len(re.values))
	for i := range values {
		values[i] = complex(re.values[i], im.values[i])
	}
	s.Correlation, err = NewCorrelation(aps, users, s.Antennas, values)
	return err
}
