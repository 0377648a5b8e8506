"""The search for counterexamples, and their exact confirmation."""
