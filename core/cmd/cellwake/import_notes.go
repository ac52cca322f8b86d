package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// withFlags turns the reader's advice, which the page shows too, into the command's.
var withFlags = strings.NewReplacer(
	"give the unit", "give the --unit",
	"give its unit", "give its --unit",
	"name the columns", "name the --columns",
	"give its encoding", "give its --encoding",
	"name the traffic's columns", "name the --traffic-columns",
	"name the sheet", "name the sheet as FILE#SHEET",
	"give the mark for that", "give it as --not-heard",
	"keep only the rows where ", "keep one with --where ",
	"give the offset from UTC", "give the --utc-offset",
	"give the gains' unit", "give the --gain-unit",
	"give the axes", "give the --axes",
	"choose the array for ", "choose with --array ",
	" and for v=", " --array v=",
	"import it as the channel", "give it as --channel",
	"import a file of APs beside it", "use cellwake import with --aps",
)

// importAll reads a request's files, and words what it has to say for the command.
func importAll(request sites.Request) (scenario.Scenario, []string, error) {
	var channel sites.Preview
	alsoShow := request.OnPreview
	request.OnPreview = func(p sites.Preview) {
		if alsoShow != nil {
			alsoShow(p)
		}
		if p.Role == "channel" {
			channel = p
		}
	}
	s, notes, err := sites.Import(request)
	if crop, ok := errors.AsType[*sites.CropError](err); ok {
		c := crop.Suggestion
		err = fmt.Errorf("%w; cut it down, for instance with --around %g,%g --radius %g", err, c.Lat, c.Lon, c.RadiusM)
	}
	unused := listUnused(channel)
	if err != nil {
		refusal := asFlags(err.Error())
		if unused != "" && strings.Contains(err.Error(), settingAdvice) { // one of them may be the answer
			refusal += "\n" + unused
		}
		return s, nil, badInput{errors.New(refusal)}
	}
	for i := range notes {
		notes[i] = asFlags(notes[i])
	}
	if channel.Settings != nil {
		notes = append(notes, channel.Name+": "+listSettings(channel.Settings))
	}
	if unused != "" {
		notes = append(notes, channel.Name+": "+unused)
	}
	return s, notes, nil
}

func flagOf(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }

const settingAdvice = "give the setting "

func asFlags(advice string) string {
	advice = withFlags.Replace(advice)
	if start, key, found := strings.Cut(advice, settingAdvice); found {
		return start + "give " + flagOf(key)
	}
	return advice
}

// listSettings gives each a line, with its source. A sweep's file states every key, so the plain ones share a line.
func listSettings(settings []sites.Setting) string {
	const mostLines = 12
	var text strings.Builder
	var plain []string
	t := newTable(&text)
	for _, setting := range settings {
		source := "the scenario"
		switch {
		case setting.IsGiven && setting.Variable != "":
			source = fmt.Sprintf("the flag %s, in place of the file's %s", flagOf(setting.Key), setting.Variable)
		case setting.IsGiven:
			source = "the flag " + flagOf(setting.Key)
		case setting.Variable == setting.Key && isDefault(setting) && len(settings) > mostLines:
			plain = append(plain, setting.Key)
			continue
		case setting.Variable != "":
			source = "the file's " + setting.Variable
		case isDefault(setting):
			source = "our default"
		}
		fmt.Fprintf(t, "\n  %s\t%s\t%s", setting.Key, cmp.Or(setting.Word, fmt.Sprintf("%.6g", setting.Value)), source)
	}
	if t.Flush(); plain != nil {
		text.WriteString("\n  the file's, and the same as our defaults:" + wrapped(plain, "    "))
	}
	return "the settings, and where each is from:" + text.String()
}

func isDefault(setting sites.Setting) bool {
	if setting.Word != "" {
		return setting.Word == "0" || setting.Word == string(scenario.Default().Precoder)
	}
	return slices.ContainsFunc(scenario.Parameters(), func(p scenario.Parameter) bool {
		return p.Key == setting.Key && p.Default == setting.Value
	})
}

// listUnused words all the single numbers of a file that were taken for nothing, or returns "".
func listUnused(p sites.Preview) string {
	var unused []string
	taken := maps.Clone(p.Taken)
	delete(taken, "unit") // which names no variable
	for _, number := range p.Numbers {
		if !slices.Contains(slices.Collect(maps.Values(taken)), number[0]) {
			unused = append(unused, number[0]+" = "+number[1])
		}
	}
	if unused == nil {
		return ""
	}
	advice := "take one for a setting with --array KEY=NAME"
	if p.Settings == nil {
		advice = "--stats takes no settings, but --channel does"
	}
	return "these numbers were not used; " + advice + ":" + wrapped(unused, "  ")
}

// wrapped puts a list on new lines that fit a terminal.
func wrapped(items []string, indent string) (text string) {
	const width = 100
	for i, item := range items {
		if i > 0 {
			text += ","
		}
		if line := len(text) - strings.LastIndexByte(text, '\n'); i == 0 || line+len(item) > width {
			text += "\n" + indent + item
		} else {
			text += " " + item
		}
	}
	return text
}
