"""Perturb the catalogue's claims, and compare the verdicts with a numerical oracle."""
