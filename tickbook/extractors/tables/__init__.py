"""Grids and paragraphs become records. Nothing here knows of PDF."""
