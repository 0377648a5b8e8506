"""Functions of one real number and powers, with their domains."""

from fractions import Fraction

from numerics.arithmetic import Arithmetic, Scalar
from verify.language.terms import Term
from verify.semantics.errors import Undefined, Unsupported


def function_value(arithmetic: Arithmetic, term: Term, argument: Scalar) -> Scalar:
    match term.head:
        case "abs":
            return argument if argument >= 0 else -argument
        case "sign":
            return arithmetic.number(1 if argument > 0 else -1 if argument < 0 else 0)
        case "sqrt":
            if argument < 0:
                raise Undefined("it takes the root of a negative number", term)
            return arithmetic.sqrt(argument)
        case "log":
            if argument <= 0:
                raise Undefined("it takes the logarithm of a number that is not positive", term)
            return arithmetic.elementary("log", argument)
        case "lambertw":
            if argument < 0 and argument < -arithmetic.elementary("exp", arithmetic.number(-1)):
                raise Undefined("it takes Lambert's W of a number below −1/e", term)
            return arithmetic.elementary("lambertw", argument)
        case "exp" | "sin" | "cos":
            return arithmetic.elementary(term.head, argument)
    raise Unsupported(f"`{term.head}` has no value here")


def rational_power(arithmetic: Arithmetic, term: Term, base: Scalar, exponent: Fraction) -> Scalar:
    """A whole power of any number, or a fractional power of a nonnegative one. 0^0 is 1."""
    if exponent < 0 and base == 0:
        raise Undefined("it divides by zero", term)
    if exponent.denominator == 1:
        return base**exponent.numerator
    if base < 0:
        raise Undefined("it takes a fractional power of a negative number", term)
    if exponent.denominator % 2 == 0:
        return rational_power(arithmetic, term, arithmetic.sqrt(base), 2 * exponent)
    return real_power(arithmetic, term, base, arithmetic.number(exponent))


def real_power(arithmetic: Arithmetic, term: Term, base: Scalar, exponent: Scalar) -> Scalar:
    if base > 0:
        return arithmetic.elementary("exp", exponent * arithmetic.elementary("log", base))
    if base < 0:
        raise Unsupported(
            "a negative number has a variable exponent, which may or may not be whole"
        )
    if exponent < 0:
        raise Undefined("it divides by zero", term)
    return arithmetic.number(0 if exponent > 0 else 1)


def rational_value(term: Term) -> Fraction | None:
    """The value of a term made of numbers and the four operations; None for any other."""
    if term.head == "number":
        return term.value
    if term.head not in ("let", "neg", "add", "sub", "mul", "div"):
        return None
    match term.head, [rational_value(arg) for arg in term.args]:
        case "let", [Fraction() as a]:
            return a
        case "neg", [Fraction() as a]:
            return -a
        case "add", [Fraction() as a, Fraction() as b]:
            return a + b
        case "sub", [Fraction() as a, Fraction() as b]:
            return a - b
        case "mul", [Fraction() as a, Fraction() as b]:
            return a * b
        case "div", [Fraction() as a, Fraction() as b] if b:
            return a / b
    return None
