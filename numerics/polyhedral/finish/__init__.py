"""From a float64 estimate to many digits or to fractions. Nothing here is trusted."""
