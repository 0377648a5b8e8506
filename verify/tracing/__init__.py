"""Turn a run of resolvent code into a formula, so that the code itself can be proved."""
