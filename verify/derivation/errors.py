"""How the search gives up."""


class NoClosedForm(Exception):
    """No formula was found. The message tells the user why."""
