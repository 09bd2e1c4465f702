"""The cheapest repair for a few entries, found and proved without a solver."""
