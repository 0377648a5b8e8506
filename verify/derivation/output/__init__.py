"""A derived resolvent as text, a claim file, LaTeX or NumPy code."""
