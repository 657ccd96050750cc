"""Exchange circulars in; checked, versioned tick size datasets out."""
