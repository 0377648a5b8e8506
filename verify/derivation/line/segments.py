"""Write the solution of a one-dimensional problem as a person would."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import sympy as sp

from verify.derivation.line.scalar import Segment, Solution, Z
from verify.derivation.symbolic.clamps import as_clamp
from verify.derivation.symbolic.facts import Facts
from verify.derivation.symbolic.nodes import Cases, Held, Norm, is_vector
from verify.derivation.symbolic.tidying import shortest, tidy


def _mapped(solution: Solution, change: Callable[[sp.Expr], sp.Expr]) -> Solution:
    segments = (Segment(tidy(change(s.value)), s.end) for s in solution.segments)
    return replace(solution, segments=tuple(segments))


def moves(solution: Solution, factor: sp.Expr) -> Solution:
    """How far the minimiser lies from the argument, times a factor."""
    return _mapped(solution, lambda value: factor * (value - Z))


def along_line(solution: Solution, argument: sp.Expr, facts: Facts) -> sp.Expr:
    """The solution at Z = argument."""
    forms = [*_without_cases(solution, facts), _cases(solution)]
    for side in (1, -1):
        move = _clamp(moves(solution, side), facts)
        # A move that is bounded on one side reads best as a positive part.
        if move is not None and move.has(sp.Max):
            forms.append(Z + side * move)
    return shortest(tidy(form.xreplace({Z: argument})) for form in forms)


def along_ray(solution: Solution, centre: sp.Expr, offset: sp.Expr, facts: Facts) -> sp.Expr:
    """The point that lies from the centre towards the offset, as far as the solution says."""
    facts = facts.given(Z >= 0)
    forms = (_vector_forms if is_vector(offset) else _signed_forms)(solution, centre, offset, facts)
    length = Norm(Held(offset)) if is_vector(offset) else sp.Abs(offset)
    return shortest(tidy(form.xreplace({Z: length})) for form in forms)


def signed(value: sp.Expr, size: sp.Symbol, number: sp.Expr) -> sp.Expr:
    """sign(number)·value, where `size` is |number|, with sign(number)·size written as number."""
    weight = value.diff(size)
    if weight.has(size):
        return sp.sign(number) * value
    return weight * number + sp.sign(number) * tidy(value - weight * size)


def _signed_forms(
    solution: Solution, centre: sp.Expr, offset: sp.Expr, facts: Facts
) -> Iterator[sp.Expr]:
    if not _starts_at_zero(solution, facts):
        # At the centre either side will do, but sign(0) = 0 would take neither.
        size = shortest([*_without_cases(solution, facts), _cases(solution)])
        right, left = (centre + side * size.subs(Z, side * offset) for side in (1, -1))
        yield Cases(offset >= 0, right, left)
        return
    for form in _without_cases(solution, facts):
        yield centre + sp.sign(offset) * form
    yield _cases(_mapped(solution, lambda value: centre + signed(value, Z, offset)))
    if len(solution.segments) == 1:
        value = solution.segments[0].value
        if sp.expand(value + value.subs(Z, -Z)) == 0:
            yield centre + value.subs(Z, offset)
        yield from (centre + ratio * offset for ratio in _ratios(solution, facts))


def _vector_forms(
    solution: Solution, centre: sp.Expr, offset: sp.Expr, facts: Facts
) -> Iterator[sp.Expr]:
    def point(ratio: sp.Expr) -> sp.Expr:
        ratio = tidy(ratio)
        return centre + ratio * (offset if ratio.is_number else Held(offset))

    yield from map(point, _ratios(solution, facts))
    points = _cases(_mapped(solution, lambda value: point(value / Z)))
    if _defined_at_zero(tidy(solution.segments[0].value / Z)):
        yield points
    else:
        yield Cases.of([(sp.Eq(Z, 0), centre), (sp.true, points)])


def _ratios(solution: Solution, facts: Facts) -> Iterator[sp.Expr]:
    """Formulas without cases for value/Z, defined at 0 too."""
    ratios = _mapped(solution, lambda value: value / Z)
    first = ratios.segments[0]
    if len(ratios.segments) == 1 and _defined_at_zero(first.value):
        yield first.value
    elif not first.value.has(Z) and facts.imply(first.end > 0):
        yield from (form for form in _at_clamped_argument(ratios) if form.count(Z) == 1)


def _without_cases(solution: Solution, facts: Facts) -> Iterator[sp.Expr]:
    clamp = _clamp(solution, facts)
    if clamp is not None:
        yield clamp
    else:
        yield from (form for form in _at_clamped_argument(solution) if _is_simply_clamped(form))


def _is_simply_clamped(form: sp.Expr) -> bool:
    return form.count(Z) == 1 or all(0 in clamp.args for clamp in form.atoms(sp.Min, sp.Max))


def _at_clamped_argument(solution: Solution) -> Iterator[sp.Expr]:
    """One moving value between constant ones is that value at a clamped argument."""
    segments = solution.segments
    moving = [index for index, segment in enumerate(segments) if segment.value.has(Z)]
    if solution.continuous and len(moving) == 1:
        (index,) = moving
        start = segments[index - 1].end if index else -sp.oo
        yield segments[index].value.xreplace({Z: sp.Min(sp.Max(Z, start), segments[index].end)})


def _clamp(solution: Solution, facts: Facts) -> sp.Expr | None:
    # Every argument of min and max is evaluated, so each has to be defined everywhere.
    if not solution.continuous or not all(s.value.is_polynomial(Z) for s in solution.segments):
        return None
    starts = [-sp.oo, *(segment.end for segment in solution.segments)]
    return as_clamp(
        [
            (facts.given(start <= Z, segment.end >= Z), segment.value)
            for start, segment in zip(starts, solution.segments, strict=False)
        ],
        [Z],
    )


def _cases(solution: Solution) -> sp.Expr:
    return Cases.of((segment.end >= Z, segment.value) for segment in solution.segments)


def _defined_at_zero(expr: sp.Expr) -> bool:
    return not expr.subs(Z, 0).has(sp.nan, sp.zoo)


def _starts_at_zero(solution: Solution, facts: Facts) -> bool:
    return solution.continuous or facts.imply(sp.Eq(solution.segments[0].value.subs(Z, 0), 0))
