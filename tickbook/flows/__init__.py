"""The Prefect flow and its schedule: they connect sources, extractors and the catalog."""
