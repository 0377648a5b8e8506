"""Small systems of equations, solved in any arithmetic."""
