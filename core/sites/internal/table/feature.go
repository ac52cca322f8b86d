package table

// Feature is a KML placemark, a GPX point or an OpenStreetMap node, as text.
type Feature struct {
	Name string
	// Fields are its extended data.
	Fields []Field
	Points []Point
	// OnTrack is set for a point of a GPX track or route.
	OnTrack bool
}

// Field is a value under a title.
type Field struct{ Title, Value string }

// Point is a place of a feature, and where it stands in a text.
type Point struct {
	Lon, Lat, Height string
	Text             string
	Offset           int
}
