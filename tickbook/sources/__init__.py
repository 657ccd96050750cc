"""Folders, URLs, listings and feeds in; the bytes of documents out."""
