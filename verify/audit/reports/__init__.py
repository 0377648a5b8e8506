"""Findings on a terminal, as JSON, as a web page and as a list of errata."""
