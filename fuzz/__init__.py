"""Coverage-guided fuzzing of the parsers. docs/formats.md says how to run it."""
