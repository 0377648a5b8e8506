"""What a term means, in any arithmetic."""
