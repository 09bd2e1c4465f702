"""Results in words, as JSON, as a table of moves and as a picture."""
