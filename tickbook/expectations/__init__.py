"""Records in, findings out: the Great Expectations suites."""
