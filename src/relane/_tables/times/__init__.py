"""Times as people write them, into times of one kind."""
