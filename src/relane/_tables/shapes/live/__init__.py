"""Which rows are live, and not cancelled or mere payments."""
