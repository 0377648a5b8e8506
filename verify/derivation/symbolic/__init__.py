"""Claims as SymPy expressions, what is known of them, and the way back to terms."""
