"""The functions of one real number.

Their formulas are written against an arithmetic m, with t the argument and y the value, so each
serves for floats, exact numbers, symbols and terms alike.
"""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any, NamedTuple, TypeAlias

from numerics.arithmetic import Multiprecision, Numbers, Scalar
from verify.language.registry.definition import BuiltIn
from verify.language.terms import Sort

Formula: TypeAlias = Callable[[Numbers, Scalar], Scalar]
Comparison: TypeAlias = tuple[Scalar, str, Scalar]
End: TypeAlias = int | Callable[[Numbers], Scalar] | None

_MODULES = {"np": "numpy", "special": "scipy.special"}


@dataclass(frozen=True)
class Domain:
    """The interval on which a function has a value, and what to say of an argument elsewhere.

    An end is an integer, a formula, or None if there is none. `is_open` leaves out both ends.
    """

    low: End
    high: End
    breach: str
    is_open: bool = False

    def ends(self, m: Numbers) -> list[Scalar | None]:
        return [
            m.number(end) if isinstance(end, int) else end and end(m)
            for end in (self.low, self.high)
        ]

    @cached_property
    def floats(self) -> tuple[float, float]:
        """The least and the greatest argument, to within rounding."""

        def rounded(end: Scalar | None, outward: float) -> float:
            if end is None:
                return outward
            return math.nextafter(end, -outward) if self.is_open else float(end)

        low, high = self.ends(Multiprecision(20))
        return rounded(low, -math.inf), rounded(high, math.inf)

    def contains(self, m: Numbers, t: Scalar) -> bool:
        low, high = self.low, self.high
        # A formula costs the provers a symbol, which is spared beyond the next integer.
        if callable(low):
            low = low(m) if t < math.floor(self.floats[0]) + 1 else None
        if callable(high):
            high = high(m) if t > math.ceil(self.floats[1]) - 1 else None
        if low is not None and (t <= low if self.is_open else t < low):
            return False
        return high is None or not (t >= high if self.is_open else t > high)


class Coq(NamedTuple):
    """A constant of Coq's library or of the prelude, and the part of the prelude that gives it."""

    constant: str
    part: str = "exponentials"


@dataclass(frozen=True, kw_only=True)
class RealFunction(BuiltIn):
    """A function of one real number.

    Attributes
    ----------
    value
        Its formula in every arithmetic. Without one it is `Arithmetic.elementary`, which looks
        for the head in `math`, mpmath and Arb.
    domain
        None for the whole line.
    derivative
        From m, t and y. A function that has one is continuous on its domain, which is an
        interval; one that has none has kinks or jumps.
    turning_points
        It is monotone between these, and its values there give its bounds on an interval. None if
        there are infinitely many.
    rational_point
        The one point (t, y) of a transcendental function that exact arithmetic keeps rational.
    closed_form
        What the provers put in its place.
    facts
        Otherwise, all that they know of y: comparisons that hold on the whole domain. Of exp,
        log, lambertw, sin and cos, `verify.algebra` has theories instead.
    is_odd, is_increasing
        What the provers may know beside `facts`. The increase is strict.
    lemma
        How a proof cites what the provers know.
    sympy
        Its name in SymPy; by default its head.
    coq
        What stands for it in a theorem, where its argument is required to be in the `domain`.
        Without one, a claim that uses it has no statement in Coq.
    """

    parameters: Mapping[str, Sort] = field(default_factory=lambda: {"t": Sort.SCALAR})
    result: Sort = Sort.SCALAR
    value: Formula | None = None
    domain: Domain | None = None
    derivative: Callable[[Numbers, Scalar, Scalar], Scalar] | None
    turning_points: tuple[int, ...] | None
    rational_point: tuple[int, int] | None = None
    closed_form: Formula | None = None
    facts: Callable[[Numbers, Scalar, Scalar], Iterable[Comparison]] = lambda m, t, y: ()
    is_odd: bool = False
    is_increasing: bool = False
    lemma: str = ""
    sympy: str = ""
    coq: Coq | None = None

    @cached_property
    def ufunc(self) -> Any:
        """The function of NumPy or SciPy that `numpy` names, or None if it names neither."""
        module, _, name = (self.numpy or "").partition(".")
        return getattr(import_module(_MODULES[module]), name) if name else None


_DEFINITIONS = (
    RealFunction(
        name="abs",
        value=lambda m, t: t if t >= 0 else -t,
        derivative=None,
        turning_points=(0,),
        sympy="Abs",
        latex=r"\lvert … \rvert",
        numpy="np.abs",
        coq=Coq("Rabs", "reals"),
    ),
    RealFunction(
        name="sign",
        value=lambda m, t: m.number(1 if t > 0 else -1 if t < 0 else 0),
        derivative=None,
        turning_points=(),
        numpy="np.sign",
        coq=Coq("sign", "reals"),
    ),
    RealFunction(
        name="sqrt",
        value=lambda m, t: m.sqrt(t),
        domain=Domain(0, None, "the root of a negative number"),
        derivative=lambda m, t, y: 1 / (2 * y),
        turning_points=(),
        numpy="np.sqrt",
        coq=Coq("sqrt", "reals"),
    ),
    RealFunction(
        name="exp",
        derivative=lambda m, t, y: y,
        turning_points=(),
        rational_point=(0, 1),
        lemma="exp lies above its tangents",
        latex=r"\exp",
        numpy="np.exp",
        coq=Coq("exp"),
    ),
    RealFunction(
        name="log",
        domain=Domain(0, None, "the logarithm of a number that is not positive", is_open=True),
        derivative=lambda m, t, y: 1 / t,
        turning_points=(),
        rational_point=(1, 0),
        lemma="log lies below its tangents",
        latex=r"\log",
        numpy="np.log",
        coq=Coq("ln"),
    ),
    RealFunction(
        name="lambertw",
        domain=Domain(
            lambda m: -m.elementary("exp", m.number(-1)), None, "Lambert's W of a number below −1/e"
        ),
        derivative=lambda m, t, y: 1 / (m.elementary("exp", y) * (1 + y)),
        turning_points=(),
        rational_point=(0, 0),
        lemma="W(z) exp(W(z)) = z",
        sympy="LambertW",
        latex="W",
        numpy="_lambertw",
        coq=Coq("lambert_w", "lambert"),
    ),
    RealFunction(
        name="sin",
        derivative=lambda m, t, y: m.elementary("cos", t),
        turning_points=None,
        rational_point=(0, 0),
        latex=r"\sin",
        numpy="np.sin",
        coq=Coq("sin"),
    ),
    RealFunction(
        name="cos",
        derivative=lambda m, t, y: -m.elementary("sin", t),
        turning_points=None,
        rational_point=(0, 1),
        lemma="sin² + cos² = 1, with their signs by quadrant",
        latex=r"\cos",
        numpy="np.cos",
        coq=Coq("cos"),
    ),
    RealFunction(
        name="atan",
        synonyms=("arctan",),
        derivative=lambda m, t, y: 1 / (1 + t**2),
        turning_points=(),
        rational_point=(0, 0),
        facts=lambda m, t, y: [
            (4 * y**2, "lt", m.pi() ** 2),
            (m.elementary("cos", y), "gt", 0),
            (m.elementary("sin", y), "eq", t * m.elementary("cos", y)),
            (y**2, "le", t**2),
        ],
        is_odd=True,
        is_increasing=True,
        lemma="atan increases, inverts tan on (−π/2, π/2), and has |atan t| ≤ |t|",
        latex=r"\arctan",
        numpy="np.arctan",
        coq=Coq("atan", "arcs"),
    ),
    RealFunction(
        name="asin",
        synonyms=("arcsin",),
        domain=Domain(-1, 1, "the arcsine of a number outside [−1, 1]"),
        derivative=lambda m, t, y: 1 / m.sqrt(1 - t**2),
        turning_points=(),
        rational_point=(0, 0),
        facts=lambda m, t, y: [
            (4 * y**2, "le", m.pi() ** 2),
            (m.elementary("cos", y), "ge", 0),
            (m.elementary("sin", y), "eq", t),
        ],
        is_odd=True,
        is_increasing=True,
        lemma="asin increases, and inverts sin on [−π/2, π/2]",
        latex=r"\arcsin",
        numpy="np.arcsin",
        coq=Coq("asin", "arcs"),
    ),
    RealFunction(
        name="acos",
        synonyms=("arccos",),
        domain=Domain(-1, 1, "the arccosine of a number outside [−1, 1]"),
        derivative=lambda m, t, y: -1 / m.sqrt(1 - t**2),
        turning_points=(),
        rational_point=(1, 0),
        closed_form=lambda m, t: m.pi() / 2 - m.elementary("asin", t),
        latex=r"\arccos",
        numpy="np.arccos",
        coq=Coq("acos", "arcs"),
    ),
    RealFunction(
        name="sinh",
        derivative=lambda m, t, y: m.elementary("cosh", t),
        turning_points=(),
        rational_point=(0, 0),
        closed_form=lambda m, t: (m.elementary("exp", t) - m.elementary("exp", -t)) / 2,
        latex=r"\sinh",
        numpy="np.sinh",
        coq=Coq("sinh"),
    ),
    RealFunction(
        name="cosh",
        derivative=lambda m, t, y: m.elementary("sinh", t),
        turning_points=(0,),
        rational_point=(0, 1),
        closed_form=lambda m, t: (m.elementary("exp", t) + m.elementary("exp", -t)) / 2,
        latex=r"\cosh",
        numpy="np.cosh",
        coq=Coq("cosh"),
    ),
    RealFunction(
        name="tanh",
        derivative=lambda m, t, y: 1 / m.elementary("cosh", t) ** 2,
        turning_points=(),
        rational_point=(0, 0),
        closed_form=lambda m, t: m.elementary("sinh", t) / m.elementary("cosh", t),
        latex=r"\tanh",
        numpy="np.tanh",
        coq=Coq("tanh"),
    ),
)
FUNCTIONS = {function.head: function for function in _DEFINITIONS}
FUNCTIONS_IN_COQ = {known.coq.constant: known for known in _DEFINITIONS if known.coq}
