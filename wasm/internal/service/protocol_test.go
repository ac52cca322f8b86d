package service

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cellwake/cellwake/core/explain"
	"github.com/cellwake/cellwake/core/plan"
	"github.com/cellwake/cellwake/core/program/protocol"
	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sweep"
	drawn "github.com/cellwake/cellwake/wasm/internal/scene"
)

var update = flag.Bool("update", false, "write the page's types")

// written types are those whose JSON is not their fields', and two that model.ts narrows to unions.
var written = map[reflect.Type]string{
	reflect.TypeFor[plan.Method]():          "Choice",
	reflect.TypeFor[plan.Step]():            "Step",
	reflect.TypeFor[edit]():                 "Edit",
	reflect.TypeFor[[]byte]():               "Base64",
	reflect.TypeFor[scenario.Nodes]():       "number | Place[]",
	reflect.TypeFor[scenario.Traffic]():     "string | number[]",
	reflect.TypeFor[scenario.Gains]():       "(number | null)[][]",
	reflect.TypeFor[scenario.Correlation](): "object",
	reflect.TypeFor[scenario.Survey]():      "object",
}

// enumerated types become unions of their constants, which are in these files.
var enumerated = map[reflect.Type]string{
	reflect.TypeFor[plan.Status]():       "plan/internal/referee/result.go",
	reflect.TypeFor[plan.StepKind]():     "plan/internal/referee/step.go",
	reflect.TypeFor[explain.Cause]():     "explain/explain.go",
	reflect.TypeFor[scenario.Kind]():     "scenario/scenario.go",
	reflect.TypeFor[scenario.Precoder](): "scenario/radio.go",
}

var renamed = map[reflect.Type]string{
	reflect.TypeFor[scenario.Node]():    "Place",
	reflect.TypeFor[plan.Step]():        "StepFields",
	reflect.TypeFor[edit]():             "EditFields",
	reflect.TypeFor[drawn.Scene]():      "Drawing",
	reflect.TypeFor[drawn.Field]():      "FieldLevels",
	reflect.TypeFor[scenario.Point]():   "Spot",
	reflect.TypeFor[sweep.Row]():        "SweepRow",
	reflect.TypeFor[sweep.Outcome]():    "SweepOutcome",
	reflect.TypeFor[protocol.Request](): "MethodRequest",
}

// interfaces holds the TypeScript of each struct met so far, by name.
type interfaces map[string]string

func (all interfaces) typeOf(t reflect.Type) string {
	if name, ok := written[t]; ok {
		return name
	} else if file, ok := enumerated[t]; ok {
		return all.enumerate(t.Name(), file)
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

func (all interfaces) enumerate(name, file string) string {
	source, _ := os.ReadFile("../../../core/" + file) // if it has moved, the union is empty and tsc refuses it
	var values []string
	for _, match := range regexp.MustCompile(`(?m)^\t\w+ +`+name+` += (".*")`).FindAllSubmatch(source, -1) {
		values = append(values, string(match[1]))
	}
	all[name] = fmt.Sprintf("export type %s = %s;\n\n", name, strings.Join(values, " | "))
	return name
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
	all := interfaces{}
	all.typeOf(reflect.TypeFor[progress]()) // these are messages of their own
	all.typeOf(reflect.TypeFor[recording]())
	all.declare(reflect.TypeFor[plan.Step]())
	all.declare(reflect.TypeFor[edit]())
	all.declare(reflect.TypeFor[drawn.Field]())
	want := "// Written from wasm/internal/service, where the fields are explained, by `make format`.\n\n" +
		"import type { Base64, Choice, Edit, Step } from \"./model\";\n\n" +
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
	all.expectIn(t, "solver/operations.ts", want+"}\n\n")
}

func TestThePageHasTheInks(t *testing.T) {
	var inks, ramp []string
	for _, ink := range drawn.Inks() {
		inks = append(inks, fmt.Sprintf("%q", ink))
	}
	for _, c := range drawn.FieldRamp {
		ramp = append(ramp, fmt.Sprintf(`"#%x"`, c[:]))
	}
	interfaces{}.expectIn(t, "solver/inks.ts", "// Written from wasm/internal/scene, by `make format`.\n\n"+
		"/** The theme's colours that the map is drawn in. */\n"+
		"export const inks = ["+strings.Join(inks, ", ")+"];\n\n"+
		"/** The field's colours, from the weakest power to the strongest. */\n"+
		"export const fieldRamp = ["+strings.Join(ramp, ", ")+"];\n\n"+
		"/** What an AP is doing, by its byte in a moment. */\n"+
		fmt.Sprintf("export const apStates = { asleep: %d, measuring: %d, serving: %d, rested: %d } as const;\n\n",
			drawn.Asleep, drawn.Measuring, drawn.Serving, drawn.Rested))
}

func TestThePageHasTheKeysTraits(t *testing.T) {
	const channel = scenario.Layout | scenario.Radio | scenario.Limits
	list := func(traits scenario.Traits) string {
		return `["` + strings.Join(scenario.KeysWithout(traits), `", "`) + `"]`
	}
	var numbers []string
	for _, parameter := range scenario.Parameters() {
		numbers = append(numbers, parameter.Key)
	}
	interfaces{}.expectIn(t, "solver/keys.ts", "// Written from the traits in core/scenario, by `make format`.\n\n"+
		"/** The keys that take one number. */\n"+
		`export const numberKeys = ["`+strings.Join(numbers, `", "`)+`"] as const;`+"\n\n"+
		"/** The keys on which the best plan of each size does not depend. */\n"+
		"export const beyondCurve = "+list(channel|scenario.Demand)+";\n\n"+
		"/** The keys on which the max-min SE does not depend. */\n"+
		"export const beyondMaxMin = "+list(channel)+";\n\n"+
		"/** The keys against which a figure would show nothing. */\n"+
		"export const notAlongAxis = "+list(^scenario.Daily)+";\n\n")
}

// expectIn holds one of the page's files to a start and these types.
func (all interfaces) expectIn(t *testing.T, file, want string) {
	path := "../../../www/src/" + file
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
