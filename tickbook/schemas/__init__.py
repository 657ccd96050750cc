"""Records, findings, releases and venue profiles: the words that every other layer shares."""
