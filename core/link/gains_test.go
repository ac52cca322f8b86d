package link

import (
	"encoding/json"
	"reflect"
	"testing"

	"github.com/cellwake/cellwake/core/internal/testcase"
)

func TestOwnGainsAndCovariancesSurviveALinkAndAFile(t *testing.T) {
	const re, im = "[[1.25,0.3],[0.3,0.75]]", "[[0,0.4],[-0.4,0]]"
	s := parse(`{"version":1,"antennas":2,"gain_db":[[-80.125,null],[-91,-77]],"correlation":{"re":[[` + re + `,` + re + `],[` + re + `,` + re + `]],"im":[[` + im + `,` + im + `],[` + im + `,` + im + `]]}}`)
	linked, ignored := Decode(testcase.Must(Encode(s)))
	if saved := parse(string(testcase.Must(json.Marshal(s)))); len(ignored) > 0 || !reflect.DeepEqual(linked, s) || !reflect.DeepEqual(saved, s) || s.Correlation == nil {
		t.Errorf("got %+v and %+v, ignoring %v", linked, saved, ignored)
	}
}
