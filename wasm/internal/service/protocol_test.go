package service

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
)

var update = flag.Bool("update", false, "write the page's operations.ts")

// handWritten types are unions, open records and their parts, which the page declares in model.ts.
var handWritten = map[reflect.Type]string{
	reflect.TypeFor[scenario.Scenario](): "Scenario",
	reflect.TypeFor[plan.Method]():       "Choice",
	reflect.TypeFor[plan.Status]():       "Status",
	reflect.TypeFor[plan.Step]():         "Step",
	reflect.TypeFor[[]byte]():            "Base64",
	reflect.TypeFor[edit]():              "Edit",
	reflect.TypeFor[scenario.Node]():     "Place",
	reflect.TypeFor[scenario.Region]():   "Region",
	reflect.TypeFor[explain.Cause]():     "Cause",
}

var renamed = map[reflect.Type]string{
	reflect.TypeFor[scenario.Point]():   "Spot",
	reflect.TypeFor[sweep.Row]():        "SweepRow",
	reflect.TypeFor[sweep.Outcome]():    "SweepOutcome",
	reflect.TypeFor[protocol.Request](): "MethodRequest",
}

// interfaces holds the TypeScript of each struct met so far, by name.
type interfaces map[string]string

func (all interfaces) typeOf(t reflect.Type) string {
	if name, ok := handWritten[t]; ok {
		return name
	}
	switch t.Kind() {
	case reflect.Pointer:
		return "(" + all.typeOf(t.Elem()) + " | null)"
	case reflect.Slice:
		return all.typeOf(t.Elem()) + "[]"
	case reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{all.typeOf(t.Elem())}, t.Len()), ", ") + "]"
	case reflect.Map:
		return fmt.Sprintf("Partial<Record<%s, %s>>", all.typeOf(t.Key()), all.typeOf(t.Elem()))
	case reflect.Struct:
		return all.declare(t)
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	}
	return "number"
}

func (all interfaces) declare(t reflect.Type) string {
	if t.NumField() == 0 {
		return "Record<string, never>"
	}
	name, ok := renamed[t]
	if !ok {
		name = strings.ToUpper(t.Name()[:1]) + t.Name()[1:]
	}
	text := "export interface " + name + " {\n"
	for _, field := range reflect.VisibleFields(t) {
		key, options, _ := strings.Cut(field.Tag.Get("json"), ",")
		if key == "" || key == "-" {
			continue
		}
		if options != "" {
			if key += "?"; field.Type.Kind() == reflect.Pointer {
				field.Type = field.Type.Elem()
			}
		}
		text += fmt.Sprintf("  %s: %s;\n", key, all.typeOf(field.Type))
	}
	all[name] = text + "}\n\n"
	return name
}

func TestThePageHasTheseOperations(t *testing.T) {
	const path = "../../../www/src/solver/operations.ts"
	all := interfaces{}
	all.typeOf(reflect.TypeFor[progress]()) // these are messages of their own
	all.typeOf(reflect.TypeFor[recording]())
	want := "// Written from wasm/internal/service, where the fields are explained, by `make format`.\n\n" +
		"import type { " + strings.Join(slices.Sorted(maps.Values(handWritten)), ", ") + " } from \"./model\";\n\n" +
		"/** Each operation's arguments and reply. */\nexport interface Operations {\n"
	operations := New().operations
	maps.Copy(operations, NewReader().operations)
	for _, name := range slices.Sorted(maps.Keys(operations)) {
		handler := reflect.TypeOf(operations[name])
		reply := handler.Out(0)
		if reply == reflect.TypeFor[*scene]() { // nil only beside an error
			reply = reply.Elem()
		}
		want += fmt.Sprintf("  %s: [%s, %s];\n", name, all.typeOf(handler.In(1)), all.typeOf(reply))
	}
	want += "}\n\n"
	for _, name := range slices.Sorted(maps.Keys(all)) {
		want += all[name]
	}
	want = strings.TrimSuffix(want, "\n")
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s is out of date: run make format (%v)", path, err)
	}
}
