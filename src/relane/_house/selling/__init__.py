"""Hidden stays, tidying, availability and offers, in names and times."""
