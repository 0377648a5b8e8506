"""Results for people and programs: the terminal, JSON and a web page."""
