package load

// Sources returns the absolute names of the target's source files.
func (t Target) Sources() ([]string, error) {
	dir := &directory{path: t.Dir, sources: []string{t.File}}
	if t.File == "" {
		var err error
		if dir, err = readDirectory(t.Dir); err != nil {
			return nil, err
		}
	}
	var names []string
	for _, base := range dir.sources {
		names = append(names, dir.join(base))
	}
	return names, nil
}
