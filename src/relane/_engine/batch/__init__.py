"""Many entries at once: the group of one call, or a whole file."""
