"""An entry for the registry of functions, which `test_extension.py` adds to a copy of it."""

from verify.language.registry.functions import Coq, RealFunction

ENTRY = RealFunction(
    name="asinh",
    synonyms=("arsinh",),
    derivative=lambda m, t, y: 1 / m.sqrt(1 + t**2),
    turning_points=(),
    rational_point=(0, 0),
    closed_form=lambda m, t: m.elementary("log", t + m.sqrt(1 + t**2)),
    numpy="np.arcsinh",
    coq=Coq("arcsinh"),
)
