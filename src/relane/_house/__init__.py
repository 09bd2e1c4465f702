"""Names, times and features to the engine's numbers and masks, and its answers back again."""
