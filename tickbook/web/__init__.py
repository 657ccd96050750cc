"""Review pages and the HTTP API."""
