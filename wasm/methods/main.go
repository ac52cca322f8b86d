// Command methods prints the built-in methods as JSON, for the page's build.
package main

import (
	"encoding/json"
	"log"
	"os"

	"github.com/cellwake/cellwake/core/plan"
)

func main() {
	if err := json.NewEncoder(os.Stdout).Encode(plan.Builtin()); err != nil {
		log.Fatal(err)
	}
}
