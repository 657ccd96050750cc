"""A release in other systems' formats. Each module turns a `Selection` into the bytes of one file."""
