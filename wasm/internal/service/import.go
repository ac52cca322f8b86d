//go:build !noimport

package service

import (
	"errors"

	"github.com/cellwake/cellwake/core/scenario"
	"github.com/cellwake/cellwake/core/sites"
)

// NewReader returns the service that imports files. It stands apart so that neither build links the other's code.
func NewReader() *Service {
	return &Service{scenario: scenario.Default(), operations: map[string]operation{
		"import":  handle(importFiles),
		"content": handle(contentOf),
		"setup":   handle(setupOf),
	}}
}

type importArguments struct {
	// Names go with the request's files: the APs', the users', the survey's, the traffic's and the channel's. So do Sheets.
	Names          []string             `json:"names"`
	Sheets         []string             `json:"sheets"`
	Around         *sites.Circle        `json:"around,omitempty"`
	TxDBm          float64              `json:"tx_dbm"`
	Columns        []string             `json:"columns"`
	Unit           string               `json:"unit"`
	Encoding       string               `json:"encoding"`
	TrafficColumns []string             `json:"traffic_columns"`
	UTCOffsetH     float64              `json:"utc_offset_h"`
	NotHeard       []string             `json:"not_heard"`
	Where          []sites.Filter       `json:"where"`
	Channel        sites.ChannelOptions `json:"channel"`
	Provenance     provenance           `json:"provenance,omitempty"`
}

// imported is a scene, or what stands in its way, and how each file was read.
type imported struct {
	Scene    *scene          `json:"scene,omitempty"`
	Previews []sites.Preview `json:"previews,omitempty"`
	Error    string          `json:"error,omitempty"`
	Crop     *crop           `json:"crop,omitempty"`
	// Provenance is the Scene's, and Used lists the parameters that its results depend on.
	Provenance provenance `json:"provenance,omitempty"`
	Used       []string   `json:"used,omitempty"`
	// NeedsReaders asks for the same request to go to the build with every reader.
	NeedsReaders bool `json:"needs_readers,omitempty"`
}

// crop is what is needed to choose a part of a file with too many sites.
type crop struct {
	// Sample holds latitudes and longitudes.
	Sample     [][2]float64 `json:"sample"`
	Suggestion sites.Circle `json:"suggestion"`
}

func importFiles(c *call, a importArguments) (reply imported, err error) {
	sheets := map[*sites.File]string{}
	file := func(i int) *sites.File {
		if i >= len(c.Files) || c.Files[i] == nil {
			return nil
		}
		file := &sites.File{Name: a.Names[i], Data: c.Files[i]}
		if i < len(a.Sheets) {
			sheets[file] = a.Sheets[i]
		}
		return file
	}
	c.service.setups = nil
	request := sites.Request{
		Base: c.scenario, APs: file(0), Users: file(1), Survey: file(2), Around: a.Around, TxDBm: a.TxDBm,
		Columns: a.Columns, Unit: a.Unit, Encoding: a.Encoding,
		Traffic: file(3), TrafficColumns: a.TrafficColumns, UTCOffsetH: a.UTCOffsetH, NotHeard: a.NotHeard, Where: a.Where, Sheets: sheets,
		Channel: file(4), ChannelOptions: a.Channel, OnSetups: func(all *sites.Setups) { c.service.setups = all },
		OnPreview: func(p sites.Preview) { reply.Previews = append(reply.Previews, p) },
	}
	left, err := a.Provenance.withoutFile(&request)
	if err != nil {
		return reply, err
	}
	s, notes, err := sites.Import(request)
	if tooMany, ok := errors.AsType[*sites.CropError](err); ok {
		reply.Crop = &crop{tooMany.Sample, tooMany.Suggestion}
	}
	if err != nil {
		reply.Error, reply.NeedsReaders = err.Error(), errors.Is(err, sites.ErrLeanBuild)
		return reply, nil
	}
	reply.Provenance, reply.Used = left.with(reply.Previews, request.Base, s), usedParameters(s)
	reply.Scene, err = c.sceneOf(s, notes)
	return reply, err
}

// usedParameters keeps the model's keys beside a file's gains wherever predictive reads them.
func usedParameters(s scenario.Scenario) (keys []string) {
	for _, p := range scenario.Parameters() {
		isPrior := s.HasPlaces() && s.Statistics == nil && p.Key != "area_m" && p.Key != "channel_draws"
		needsWalking := scenario.TraitsOf(p.Key).Has(scenario.Daily)
		if (s.Idle(p.Key) == "" || isPrior) && (s.Fixed() == "" || !needsWalking) {
			keys = append(keys, p.Key)
		}
	}
	return keys
}

type setupArguments struct {
	Setup int `json:"setup"`
	// InSweep raises the seed by the setup's number, as the command's sweep does.
	InSweep bool `json:"in_sweep"`
}

// setupOf puts another setup of the last import's channel in the request's scenario.
func setupOf(c *call, a setupArguments) (*scene, error) {
	if c.service.setups == nil {
		return nil, errors.New("the file of setups is no longer open: import it again")
	}
	apply := c.service.setups.Apply
	if a.InSweep {
		apply = c.service.setups.InSweep
	}
	s, err := apply(c.scenario, a.Setup)
	if err != nil {
		return nil, err
	}
	return c.sceneOf(s, nil)
}

type contentArguments struct {
	Name string `json:"name"`
	// Suggested is "traffic" or "channel", if the name speaks of one.
	Suggested string `json:"suggested"`
}

type content struct {
	// Kind is "traffic", "channel" or "places".
	Kind         string `json:"kind"`
	NeedsReaders bool   `json:"needs_readers,omitempty"`
}

// contentOf looks into the request's one file, which was dropped on the page.
func contentOf(c *call, a contentArguments) (content, error) {
	if len(c.Files) != 1 {
		return content{}, errors.New("give one file")
	}
	file := sites.File{Name: a.Name, Data: c.Files[0]}
	kind := "channel"
	holds, err := sites.IsChannel(file, a.Suggested == kind)
	if !holds && err == nil {
		kind = "traffic"
		holds, err = sites.IsTraffic(file, a.Suggested == kind)
	}
	if errors.Is(err, sites.ErrLeanBuild) {
		return content{NeedsReaders: true}, nil
	} else if !holds {
		kind = "places"
	}
	return content{Kind: kind}, err
}
