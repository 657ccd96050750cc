"""A file becomes paragraphs and grids. Nothing here knows of exchanges."""
