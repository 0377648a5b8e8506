"""What a claim of optimality rests on. Nothing here imports the search or the finish."""
