"""Audit a paper: read its ledger, run every check, and compare the verdicts with the record."""
