"""Test Python code against the definition of a prox or a resolvent."""
