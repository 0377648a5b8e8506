"""The one place where input files are decoded: text, TOML, numbers and arrays."""
