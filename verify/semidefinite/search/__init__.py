"""Proposals of certificates and examples. No verdict trusts this package."""
