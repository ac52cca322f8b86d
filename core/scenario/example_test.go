package scenario_test

import (
	"fmt"

	"github.com/cellwake/cellwake/core/scenario"
)

func ExampleParse() {
	s, _ := scenario.Parse([]byte(`{"users": 2, "target_se": 1}`))
	fmt.Println(s.APs.Len(), s.Targets())
	_, err := scenario.Parse([]byte(`{"user": 2}`))
	fmt.Println(err)
	// Output:
	// 15 [1 1]
	// unknown key "user": did you mean "users"?
}
