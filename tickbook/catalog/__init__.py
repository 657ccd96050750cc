"""The store: archive, review ledger, timeline, diffs and releases. Internal."""
