"""The prox of a function of one number."""
