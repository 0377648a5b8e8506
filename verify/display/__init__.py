"""Text and mathematics made safe and legible, for reports and notebooks alike."""
