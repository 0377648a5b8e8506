"""From the rows that a reading met to a problem: equal arguments get equal results."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import replace
from itertools import count

from verify.estimation.model.branch import Branch, Unknowns
from verify.estimation.model.classes import Member, Narrowing, interpolation
from verify.estimation.model.graphs import Graphs
from verify.language.terms import Term
from verify.semidefinite.coefficients import ONE
from verify.semidefinite.forms import Form, Vector
from verify.semidefinite.problem import Problem, Row


def assemble(
    graphs: Graphs,
    meanings: Mapping[Term, Vector | Form],
    narrowing: Narrowing | None,
    failure: str,
) -> Problem:
    branch, members = graphs.branch, graphs.members.values()
    while sum(branch.equate(left, right) for left, right in _equations(graphs)):
        pass
    for member in members:
        _merge_rows(graphs, member)
    taken = {term.value for term in meanings} | {*graphs.members}
    taken |= {parameter.symbol.name for parameter in branch.parameters}
    used = [
        v for m in members for row in (*m.rows, *m.adjoint_rows) for v in (row.point, row.image)
    ]
    used += [v for fact in branch.facts for v in fact.form.vectors()]
    used += [v for m in meanings.values() for v in ([m] if isinstance(m, Vector) else m.vectors())]
    used += [v for pairs in graphs.choices.values() for pair in pairs for v in pair]
    declared = [v for term, v in meanings.items() if term.head in ("name", "element")]
    own = {i for v in declared if isinstance(v, Vector) for i in v.weights}
    vector_names, vector = _renumbered(branch.vectors, used, own, taken)
    own_values = {i for v in declared if isinstance(v, Form) for i in v.values.weights}
    every_value = list(map(Vector.unit, range(len(branch.values.names))))
    value_names, value = _renumbered(branch.values, every_value, own_values, taken)

    def form(old: Form) -> Form:
        return replace(old, values=value(old.values)).with_vectors(vector)

    def row(old: Row) -> Row:
        return Row(vector(old.point), vector(old.image), form(old.value), old.is_limit)

    for member in members:
        member.rows, member.adjoint_rows = (
            [*map(row, member.rows)],
            [*map(row, member.adjoint_rows)],
        )
    # An example may not use that two spellings of one operator choose apart, as a proof must allow.
    pooled: dict[Hashable, list[tuple[Vector, Vector]]] = {}
    for (operator, *_), pairs in graphs.choices.items():
        pooled.setdefault(operator, []).extend(pairs)
    parts = [interpolation(member, narrowing) for member in members]
    stated = [replace(fact, form=form(fact.form)) for fact in branch.facts]
    return Problem(
        parameters=tuple(branch.parameters),
        region=tuple(branch.region),
        vectors=vector_names,
        values=value_names,
        facts=(*(f for part in parts for f in part.facts if any(f.form.coefficients())), *stated),
        bounds=tuple(bound for part in parts for bound in part.bounds),
        tables=tuple(part.table for part in parts),
        choices=tuple(
            tuple((vector(argument), vector(result)) for argument, result in pairs)
            for pairs in pooled.values()
        ),
        meanings={t: vector(m) if isinstance(m, Vector) else form(m) for t, m in meanings.items()},
        inexact=branch.inexact,
        is_optional=branch.is_optional,
        failure=failure,
    )


def _equations(graphs: Graphs) -> Iterator[tuple[Vector, Vector]]:
    reduced = graphs.branch.vectors.reduced
    for pairs in graphs.choices.values():
        results: dict[Vector, Vector] = {}
        for argument, result in pairs:
            yield result, results.setdefault(reduced(argument), result)
    for member in graphs.members.values():
        if member.is_linear:
            for rows in (member.rows, member.adjoint_rows):
                yield from ((rest, Vector()) for rest in _drop_dependent(graphs.branch, rows))
        elif member.is_quadratic():
            shifts = [row.image - row.point * member.low for row in member.rows]
            yield from ((shift, shifts[0]) for shift in shifts[1:])


def _drop_dependent(branch: Branch, rows: list[Row]) -> list[Vector]:
    """Drop the rows of a linear map whose points the others span, and return what must be 0."""
    basis: dict[int, tuple[Vector, Vector]] = {}
    kept, zeros = [], []
    for row in sorted(
        rows, key=lambda row: branch.pivot(branch.vectors.reduced(row.point)) is None
    ):
        point, image = branch.vectors.reduced(row.point), row.image
        for index, (unit, result) in basis.items():
            if weight := point.weights.get(index):
                point, image = point - unit * weight, image - result * weight
        if not point:
            zeros.append(image)
            continue
        kept.append(row)
        if (pivot := branch.pivot(point)) is not None:
            factor = ONE / point.weights[pivot]
            basis[pivot] = point * factor, image * factor
    rows[:] = kept
    return zeros


def _merge_rows(graphs: Graphs, member: Member) -> None:
    """One value for each point, and no row that says nothing new."""
    reduced, values = graphs.branch.vectors.reduced, graphs.branch.values
    first: dict[Vector, Row] = {}
    kept: dict[tuple[Vector, Vector], Row] = {}
    for row in sorted(member.rows, key=lambda row: (row in graphs.bare_rows, row.is_limit)):
        point = reduced(row.point)
        other = first.setdefault(point, row)
        if zero := values.reduced(row.value.values - other.value.values):
            values.eliminate(max(zero.weights), zero)
        if other is row or row not in graphs.bare_rows:
            kept.setdefault((point, reduced(row.image)), row)
    chosen = set(map(id, kept.values()))
    member.rows = [row for row in member.rows if id(row) in chosen]


def _renumbered(
    unknowns: Unknowns, used: list[Vector], own: set[int], taken: set[str]
) -> tuple[tuple[str, ...], Callable[[Vector], Vector]]:
    """Names for the unknowns that are left, of which all but the claim's `own` get numbers."""
    left = sorted({index for vector in used for index in unknowns.reduced(vector).weights})
    places, names = {index: place for place, index in enumerate(left)}, []
    for index in left:
        name = unknowns.names[index]
        if index not in own:
            name = next(word for k in count(1) if (word := f"{name}{k}") not in taken)
        taken.add(name)
        names.append(name)

    def moved(vector: Vector) -> Vector:
        return Vector({places[i]: c for i, c in unknowns.reduced(vector).weights.items()})

    return tuple(names), moved
