"""The polyhedral solver: problem → search → finish → certificate → result."""
