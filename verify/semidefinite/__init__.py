"""Facts that are linear in a Gram matrix: a proof that they conflict, or values that meet them.

`search` proposes both with the help of floating point, and is not trusted. `checker` and `examples`
verify them exactly, and import nothing from it.
"""
