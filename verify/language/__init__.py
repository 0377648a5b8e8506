"""The claim language: text to typed terms and claims, and back."""
