"""A counterexample as values, tables and, where they are simple, formulas."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from verify.enclosure import Visit
from verify.estimation.refuting import Counterexample
from verify.estimation.writing import Writer
from verify.language import nodes
from verify.language.printing import to_text
from verify.language.terms import Sort, Term, name
from verify.outcome import TABLE, Formula, Step
from verify.semidefinite.coefficients import ONE, ZERO, Coefficient
from verify.semidefinite.examples import located, value_at
from verify.semidefinite.forms import Form, Vector, inner, square
from verify.semidefinite.problem import DENIAL, Kind, Relation, Row, Table
from verify.semidefinite.search.program import approximator
from verify.semidefinite.signs import exact_value

_COLUMNS = {
    Kind.FUNCTION: ("x", "in grad({})(x)", "{}(x)"),
    Kind.SET: ("x in {}", "in N({})(x)"),
    Kind.MONOTONE: ("x", "in {}(x)"),
}
_WIDEST = 240
_TWO_ROWS = "two points of a graph lie on a multiple of Id plus a skew map and a constant"


class Tabulation:
    def __init__(self, found: Counterexample) -> None:
        self._question, self._problem, self._example = found
        self._writer = Writer(found.problem)
        self._dim = found.question.claim.dim or max(found.example.dim, 1)

    def values(self) -> dict[str, str]:
        """Each declared name. One without a formula has its rows, as `table((x, u), ...)`."""
        claim, fixed = self._question.claim, self._question.fixed
        values = {w: str(fixed.get(w, Fraction(0))) for w in (*claim.integers, *claim.scalars)}
        for term, meaning in self._problem.meanings.items():
            if term.head == "name" and isinstance(meaning, Vector):
                values[term.value] = self._coordinates(meaning)
            elif term.head == "name" and isinstance(meaning, Form):
                values[term.value] = self._number(value_at(self._example, meaning))
        for table in self._problem.tables:
            values[table.name] = self._formula(table) or self._listed(table, table.rows)
            if table.adjoint_rows and values[table.name].startswith(TABLE):
                values[f"adjoint({table.name})"] = self._listed(table, table.adjoint_rows)
        return values

    def reason(self) -> str:
        if self._problem.failure:
            return f"There {self._problem.failure}."
        denied = [f for f in self._problem.facts if f.origin.rule == DENIAL and f.origin.term]
        if not denied:
            return "The statement is false there."
        fact = denied[-1]
        assert fact.origin.term is not None
        term = fact.origin.term.args[0] if fact.origin.term.head == "not" else None
        if term is None or fact.relation is not Relation.POSITIVE:
            return "The statement is false there."
        if term.head in ("le", "ge") and not any(a.head == "norm" for a in term.args):
            excess = self._number(value_at(self._example, fact.form))
            return f"There {to_text(term)} fails by {excess}."
        return f"There {to_text(term)} is false."

    def summary(self, *left_out: str) -> Iterator[Step]:
        """The values that are not tables, if they are short enough to read."""
        pairs = ((w, v) for w, v in self.values().items() if w not in left_out)
        text = ", ".join(
            f"{word} = {value}" for word, value in pairs if not value.startswith(TABLE)
        )
        if len(text) <= _WIDEST:
            yield Step(f"Take {text}.")

    def visits(self) -> Iterator[Visit]:
        """The rows in floating point; none if they depend on a parameter."""
        example, near = self._example, approximator(self._problem)
        if not self._problem.is_numeric:
            return
        lengths = [float(near(length)) ** 0.5 for length in example.squared_lengths] or [0.0]

        def floats(vector: Vector) -> tuple[float, ...]:
            weights = located(example, vector).weights
            return tuple(float(near(weights.get(k, ZERO))) * size for k, size in enumerate(lengths))

        for table in self._problem.tables:
            for row in table.rows:
                value = (
                    float(near(value_at(example, row.value)))
                    if table.kind is Kind.FUNCTION
                    else None
                )
                yield Visit(
                    table.name, self._label(row), floats(row.point), floats(row.image), value
                )

    def steps(self) -> Iterator[Step]:
        for table in self._problem.tables:
            if self._formula(table):
                continue
            headings = [c.format(table.name) for c in _COLUMNS.get(table.kind, ("x", "{}(x)"))]
            lines = self._lines(table, headings, table.rows)
            lines += self._lines(table, ["x", f"adjoint({table.name})(x)"], table.adjoint_rows)
            theorem = table.theorem or _TWO_ROWS
            if any(len(line.text) > _WIDEST for line in lines):
                size = f"{len(table.rows)} rows in dimension {self._dim}, too wide to show"
                yield Step(f"{table.name} has a table of {size}, checked exactly; {theorem}.")
            else:
                yield Step(f"{table.name} has this table, checked exactly; {theorem}.", lines)

    def _label(self, row: Row) -> str:
        is_named = row.point in self._problem.meanings.values()
        return to_text(self._writer.vector(row.point)) if is_named else ""

    def _lines(self, table: Table, headings: list[str], rows: Sequence[Row]) -> tuple[Formula, ...]:
        if not rows:
            return ()
        cells = [["", *headings], *([self._label(row), *self._cells(table, row)] for row in rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = ("   ".join(map(str.ljust, line, widths)).rstrip() for line in cells)
        return tuple(Formula(line, "") for line in lines)

    def _listed(self, table: Table, rows: Sequence[Row]) -> str:
        listed = dict.fromkeys(f"({', '.join(self._cells(table, row))})" for row in rows)
        return f"{TABLE}{', '.join(listed)})"

    def _cells(self, table: Table, row: Row) -> list[str]:
        cells = [self._coordinates(row.point), self._coordinates(row.image)]
        if table.kind is Kind.FUNCTION:
            cells.append(self._number(value_at(self._example, row.value)))
        return cells

    def _number(self, value: Coefficient) -> str:
        return to_text(self._writer.coefficient(value))

    def _coordinates(self, vector: Vector) -> str:
        return to_text(self._vector(vector))

    def _vector(self, vector: Vector) -> Term:
        weights, lengths = located(self._example, vector).weights, self._example.squared_lengths
        entries = []
        for k in range(self._dim):
            is_plain = k not in weights or lengths[k] == ONE
            unit = None if is_plain else nodes.scalar("sqrt", self._writer.coefficient(lengths[k]))
            entries.append(self._writer.sum([(weights.get(k, ZERO), unit)], Sort.SCALAR))
        return nodes.vector("vector", *entries)

    def _formula(self, table: Table) -> str:
        """A multiple of Id plus a constant, or the function with that gradient, if it fits."""
        example, rows = self._example, [*table.rows, *table.adjoint_rows]
        if table.kind is Kind.SET or {"image", "point"} & table.constants.keys():
            return ""
        if table.kind in (Kind.LINEAR, Kind.SKEW):
            rows.insert(0, Row(Vector(), Vector()))
        base, *others = rows or [Row(Vector(), Vector())]
        pairs = [(row.point - base.point, row.image - base.image) for row in others]
        if not self._problem.is_numeric:
            return ""
        slopes = [
            value_at(example, inner(step, change)) / value_at(example, square(step))
            for step, change in pairs
            if located(example, step)
        ]
        slope = slopes[0] if slopes else table.constants.get("mu", ZERO)
        if any(located(example, change - step * slope) for step, change in pairs):
            return self._rotation(table, base, pairs, slope) if slopes else ""
        if not self._admits(table, slope):
            return ""
        x, shift = name("x", Sort.VECTOR), base.image - base.point * slope
        offset = self._vector(shift) if located(example, shift) else None
        if table.kind is not Kind.FUNCTION:
            parts = [(slope, nodes.operator("identity")), (ONE if offset else ZERO, offset)]
            return to_text(self._writer.sum(parts, Sort.SCALAR)) if slope or offset else "0*Id"
        rests = (r.value - square(r.point) * (slope / 2) - inner(shift, r.point) for r in rows)
        level, *levels = [value_at(example, rest) for rest in rests] or [ZERO]
        if any(other != level for other in levels):
            return ""
        parts = [(slope / 2, nodes.Terms().inner(x, x))]
        parts += [(ONE, nodes.scalar("inner", offset, x))] if offset else []
        return f"x ↦ {to_text(self._writer.sum([*parts, (level, None)], Sort.SCALAR))}"

    def _rotation(
        self, table: Table, base: Row, pairs: list[tuple[Vector, Vector]], slope: Coefficient
    ) -> str:
        """In the plane, a multiple of a rotation plus a constant, if it fits."""
        example, is_symmetric = self._example, table.constants.get("symmetry") == 1
        if example.squared_lengths != (ONE, ONE) or self._dim != 2:
            return ""
        if table.kind is Kind.FUNCTION or table.adjoint_rows or is_symmetric:
            return ""

        def plane(vector: Vector) -> tuple[Coefficient, ...]:
            return tuple(located(example, vector).weights.get(k, ZERO) for k in (0, 1))

        (x, y), (u, v) = next((plane(a), plane(b)) for a, b in pairs if any(plane(a)))
        turn = (x * v - y * u) / (x * x + y * y)

        def rest(point: Vector, image: Vector) -> list[Coefficient]:
            (x, y), (u, v) = plane(point), plane(image)
            return [u - slope * x + turn * y, v - turn * x - slope * y]

        if any(any(rest(*pair)) for pair in pairs) or not self._admits(table, slope, turn):
            return ""
        shift = rest(base.point, base.image)
        rows = [[slope, -turn], [turn, slope], shift]
        first, second, last = (f"[{', '.join(map(self._number, row))}]" for row in rows)
        return f"[{first}, {second}]" + f" + {last}" * any(shift)

    def _admits(self, table: Table, slope: Coefficient, turn: Coefficient = ZERO) -> bool:
        size = slope**2 + turn**2
        margins = [s.steps + s.mixed * slope + s.changes * size for s in table.sectors]
        margins += [
            slope - table.constants.get("mu", slope),
            table.constants.get("L", slope) - slope,
        ]
        numbers = [exact_value(margin, self._problem.parameters) for margin in margins]
        is_skew = table.constants.get("symmetry") == -1
        return all(n is not None and n >= 0 for n in numbers) and not (is_skew and slope)
