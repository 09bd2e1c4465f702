"""Where every entry stands, by lane and by time."""
