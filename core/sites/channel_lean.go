//go:build lean

package sites

func (*importer) takeChannel() error { return ErrLeanBuild }
