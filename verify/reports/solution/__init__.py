"""A solver's result on a terminal, as JSON and CSV, and in pictures."""
