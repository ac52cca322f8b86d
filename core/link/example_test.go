package link_test

import (
	"fmt"

	"github.com/cellwake/cellwake/core/link"
)

func ExampleDecode() {
	s, ignored := link.Decode("#users=9&antennas=0")
	fmt.Println(s.Users.Len(), ignored)
	// Output: 9 [antennas must be a whole number from 1 to 64, not 0]
}
