"""Sets by their inequalities, and normal cones by their definition."""

from collections.abc import Callable, Iterator

from verify.formal.statement.context import unknown_term
from verify.formal.statement.formula import POINT, ZERO, Node, conjunction, for_all
from verify.formal.statement.reader import Reader
from verify.formal.statement.spaces import Vector
from verify.language.registry import SETS
from verify.language.terms import Sort, Term, defined, name, names_in


def membership(reader: Reader, region: Term, point: Vector) -> Node:
    region = defined(region)
    match region.head, region.args:
        case "name", ():
            return Node("apply", *reader.declared[region.value], *point)
        case head, _ if head in SETS and (condition := SETS[head].condition):
            return _written(reader, condition, region, point)
        case "box", (_, _):
            rows = zip(point, _bounds(reader, region), strict=True)
            pairs = (pair for entry, (low, high) in rows for pair in ((low, entry), (entry, high)))
            return conjunction([Node("<=", a, b) for a, b in pairs if a and b])
    raise unknown_term(region)


def predicate(reader: Reader, region: Term) -> Node:
    if defined(region).head == "name":
        return reader.declared[defined(region).value][0]
    return Node("fun", POINT, membership(reader, region, (POINT,)))


def is_normal(reader: Reader, region: Term, point: Vector, normal: Vector) -> Node:
    space, other = reader.space, reader.space.unknown("y")
    obtuse = Node("<=", space.inner(normal, space.sub(other, point)), ZERO)
    everywhere = for_all(other, Node("->", membership(reader, region, other), obtuse))
    return Node("and", membership(reader, region, point), everywhere)


def require_nonempty(reader: Reader, region: Term) -> None:
    """The condition for a projection to be defined."""
    require, region = reader.context.require, defined(region)
    match region.head, region.args:
        case "box", (_, _):
            for low, high in _bounds(reader, region):
                if low and high:
                    require(Node("<=", low, high))
        case head, _ if head in SETS:
            if nonempty := SETS[head].nonempty:
                require(_written(reader, nonempty, region))
        case head, _ if head != "name":
            raise unknown_term(region)


def _written(
    reader: Reader, formula: Callable[..., Term], region: Term, point: Vector = ()
) -> Node:
    """A formula of the registry at the data of a set, of which it reads only those that it uses."""
    known, dim = SETS[region.head], reader.space.dim
    x = [name("x", Sort.VECTOR)] if point else []
    data = [name(f"datum{place}", datum.sort) for place, datum in enumerate(region.args)]
    used, given = names_in(known.written(formula, x + data, dim)), {"x": point}
    for place, datum in enumerate(region.args):
        if (word := data[place].value) in used:
            is_vector = datum.sort is Sort.VECTOR
            given[word] = reader.vector(datum) if is_vector else (reader.scalar(datum),)
            if is_vector and given[word] == reader.space.zero:
                data[place] = Term("zero", Sort.VECTOR)  # The formula may be shorter for it.
    return reader.from_registry(known.written(formula, x + data, dim), Sort.CONDITION, **given)


def clamped(reader: Reader, box: Term, point: Vector) -> Iterator[Node]:
    """The entries of the nearest point of a box."""
    for entry, (low, high) in zip(point, _bounds(reader, defined(box)), strict=True):
        above = Node("Rmax", entry, low) if low else entry
        yield Node("Rmin", above, high) if high else above


def _bounds(reader: Reader, box: Term) -> Iterator[tuple[Node | None, Node | None]]:
    lower, upper = box.args
    return zip(_side(reader, lower, -1), _side(reader, upper, 1), strict=True)


def _side(reader: Reader, bound: Term, side: int) -> list[Node | None]:
    if defined(bound).head != "vector":
        return list(reader.vector(bound))
    entries = defined(bound).args
    return [None if _infinity(entry) == side else reader.scalar(entry) for entry in entries]


def _infinity(term: Term) -> int:
    return -_infinity(term.args[0]) if term.head == "neg" else int(term.head == "inf")
