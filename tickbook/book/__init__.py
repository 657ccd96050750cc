"""What consumers use: open a release, look up, round and export. The public names are those of `tickbook.__all__`."""
