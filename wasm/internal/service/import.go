package service

import (
	"errors"

	"github.com/cellwake/cellwake/core/sites"
)

type importArguments struct {
	// Names go with the request's files: the APs', the users', the survey's and the traffic's. So do Sheets.
	Names          []string       `json:"names"`
	Sheets         []string       `json:"sheets"`
	Around         *sites.Circle  `json:"around,omitempty"`
	TxDBm          float64        `json:"tx_dbm"`
	Columns        []string       `json:"columns"`
	Unit           string         `json:"unit"`
	Encoding       string         `json:"encoding"`
	TrafficColumns []string       `json:"traffic_columns"`
	UTCOffsetH     float64        `json:"utc_offset_h"`
	NotHeard       []string       `json:"not_heard"`
	Where          []sites.Filter `json:"where"`
}

// imported is a scene, or what stands in its way, and how each file was read.
type imported struct {
	Scene    *scene          `json:"scene,omitempty"`
	Previews []sites.Preview `json:"previews,omitempty"`
	Error    string          `json:"error,omitempty"`
	Crop     *crop           `json:"crop,omitempty"`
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
	s, notes, err := sites.Import(sites.Request{
		Base: c.scenario, APs: file(0), Users: file(1), Survey: file(2), Around: a.Around, TxDBm: a.TxDBm,
		Columns: a.Columns, Unit: a.Unit, Encoding: a.Encoding,
		Traffic: file(3), TrafficColumns: a.TrafficColumns, UTCOffsetH: a.UTCOffsetH, NotHeard: a.NotHeard, Where: a.Where, Sheets: sheets,
		OnPreview: func(p sites.Preview) { reply.Previews = append(reply.Previews, p) },
	})
	if tooMany, ok := errors.AsType[*sites.CropError](err); ok {
		reply.Crop = &crop{tooMany.Sample, tooMany.Suggestion}
	}
	if err != nil {
		reply.Error, reply.NeedsReaders = err.Error(), errors.Is(err, sites.ErrLeanBuild)
		return reply, nil
	}
	reply.Scene, err = c.sceneOf(s, notes)
	return reply, err
}

type isTrafficArguments struct {
	Name string `json:"name"`
	// Suggested is whether the name speaks of traffic.
	Suggested bool `json:"suggested"`
}

type content struct {
	IsTraffic    bool `json:"is_traffic"`
	NeedsReaders bool `json:"needs_readers,omitempty"`
}

// isTraffic looks into the request's one file, which was dropped on the page.
func isTraffic(c *call, a isTrafficArguments) (content, error) {
	if len(c.Files) != 1 {
		return content{}, errors.New("give one file")
	}
	holds, err := sites.IsTraffic(sites.File{Name: a.Name, Data: c.Files[0]}, a.Suggested)
	if errors.Is(err, sites.ErrLeanBuild) {
		return content{NeedsReaders: true}, nil
	}
	return content{IsTraffic: holds}, err
}
