"""The paper, statement by statement."""
