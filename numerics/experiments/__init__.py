"""The paper's tables and figures, and studies beyond them. Each module is also a script."""
