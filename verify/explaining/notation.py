"""The formulas of a certificate in the claim's own names, with sums of vectors collected."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import TypeAlias

import sympy
from sympy import Expr

from verify.algebra import display
from verify.algebra.case import Case
from verify.algebra.signs import SIGNS_OF_HEAD
from verify.formal.certificate import OPERATIONS, NoCertificate
from verify.formal.statement import sets
from verify.formal.statement.context import Context
from verify.formal.statement.formula import ONE, POINT, REAL, ZERO, Node, nodes_in
from verify.formal.statement.names import Names
from verify.formal.statement.spaces import Space, Vector
from verify.formal.statement.theorem import stated
from verify.formal.statement.values import ValueReader
from verify.language import nodes
from verify.language.claim import Claim
from verify.language.printing import formula, to_text
from verify.language.registry import PROPERTIES, SETS
from verify.language.registry.functions import FUNCTIONS_IN_COQ
from verify.language.terms import Sort, Term, name, number, subterms
from verify.outcome import Formula
from verify.semantics.pointwise import unused_names

Form: TypeAlias = dict[Node, Expr]
"""The coefficient of each vector in a sum."""

# The resolvent, a competitor, the function and the objective, with letters to fall back on.
_USUAL = {"u": "uv", "y": "yzw", "f": "fg", "F": "FG"}
_ARITHMETIC = {"+": "add", "-": "sub", "*": "mul", "/": "div", "neg": "neg"}
_FUNCTIONS = {"Rmin": "min", "Rmax": "max", "PI": "pi"}
_FUNCTIONS |= {constant: known.head for constant, known in FUNCTIONS_IN_COQ.items()}
_RELATIONS = {"<": "lt", "<=": "le", "=": "eq"}
_NEGATIONS = {"<": "ge", "<=": "gt", "=": "ne"}
_OPERATORS = {"plus": "add", "times": "mul"}
_OPERATORS |= {op: op for op in ("compose", "inverse", "resolvent", "reflector", "normal_cone")}


class Notation:
    """Writes formulas as terms of the claim language.

    `spellings` has the formulas that have a name, and `values` the vectors that are written out
    in others wherever they occur.
    """

    def __init__(self, claim: Claim) -> None:
        self.spellings: dict[Node, Term] = {}
        self.values: dict[Node, Form] = {}
        self._claim, self._letters = claim, set[str]()
        self._case = Case()
        self._symbols: dict[str, Expr] = {}
        self._originals: dict[Node, Term] = {}
        self._norms: dict[frozenset[tuple[Node, Expr]], Term] = {}
        self._products: dict[frozenset[object], Term] = {}
        self.expr, self._usual = cache(self._expr), cache(self._new_letter)
        glossary = _glossary(claim)
        for term in sorted(glossary, key=lambda term: (term.head != "name", len(to_text(term)))):
            parts = glossary[term]
            is_named = term.head in ("name", "let") and parts[0].op == "name"
            if is_named and term.sort is Sort.VECTOR and not parts[0].is_vector:
                for place, part in enumerate(parts):
                    self.spellings.setdefault(part, _entry(term, place, len(parts)))
            elif is_named or (term.head == "apply" and parts[0].is_vector):
                self.spellings.setdefault(parts[0], term)
            if term.sort is Sort.VECTOR and parts[0].is_vector and term.head != "let":
                self._originals.setdefault(parts[0], term)
        self.declared = frozenset(n for n, term in self.spellings.items() if term.head != "apply")

    def letter(self, *wishes: str) -> str:
        """A name that stands for nothing yet."""
        free = next(s for s in unused_names(self._claim, *wishes) if s not in self._letters)
        self._letters.add(free)
        return free

    def as_written(self, node: Node) -> Term:
        """A vector as the claim has it, if it has it."""
        return self._originals.get(node) or self.term(node)

    def term(self, node: Node) -> Term:
        """A number as it stands, or a vector with like terms collected."""
        if node.is_vector:
            return self.combination(self.form(node))
        if node in self.spellings:
            return self.spellings[node]
        match node.op, node.args:
            case "name", ():
                return self._named(node)
            case "number", ():
                return number(node.value)
            case "+", (a, b) if a.op == "apply" and b.op == "/" and a.args[0] in self.spellings:
                return self.objective(a.args[1:])
            case "+", (a, b) if ZERO in (a, b):
                return self.term(a if b is ZERO else b)
            case "*", (a, b) if "neg" in (a.op, b.op):
                a, b = (a.args[0], b) if a.op == "neg" else (a, b.args[0])
                return -self.term(Node("*", a, b))
            case "*", (a, b) if a is b:
                return self.term(a) ** 2
            case "*", (a, b) if ONE in (a, b):
                return self.term(a if b is ONE else b)
            case op, args if op in _ARITHMETIC or op in _FUNCTIONS:
                return nodes.scalar((_ARITHMETIC | _FUNCTIONS)[op], *map(self.term, args))
            case "inv", (a,):
                return 1 / self.term(a)
            case "^", (a,):
                return self.term(a) ** node.value
            case "root", (degree, a):
                return self.term(a) ** (1 / degree.value)
            case "if", _:
                return self._cases(node, Sort.SCALAR)
            case "apply", (function, *point):
                return nodes.scalar("value", self.term(function), self.point(point))
            case "norm", (a,):
                return self._norm(self.form(a))
            case "squared_norm" | "inner", _:
                return self.written(self.expr(node))
        raise _unwritten(node)

    def objective(self, point: Sequence[Node]) -> Term:
        """F at a point, for F(y) = f(y) + ‖y − x‖²/2."""
        return nodes.scalar("value", name(self._usual("F"), Sort.FUNCTION), self.point(point))

    def point(self, parts: Sequence[Node]) -> Term:
        entries = [self.term(part) for part in parts]
        if len(entries) == 1:
            return entries[0]
        if all(entry.head == "entry" for entry in entries):
            return entries[0].args[0]
        return nodes.vector("vector", *entries)

    def _named(self, node: Node) -> Term:
        """A name that the theorem or its proof brings in. In ℝⁿ, u2 is an entry of u."""
        if node not in self.spellings:
            stem = node.value[0].rstrip("'_")
            letter = stem.rstrip("0123456789")
            is_usual = letter in _USUAL and self._claim.statement is None
            if node.type == REAL and letter != stem:
                whole = name(self._usual(letter), Sort.VECTOR)
                self.spellings[node] = _entry(whole, int(stem[len(letter) :]) - 1, 2)
            else:
                spelling = self._usual(letter) if is_usual else self.letter(letter)
                self.spellings[node] = name(
                    spelling, Sort.VECTOR if node.is_vector else Sort.SCALAR
                )
        return self.spellings[node]

    def _new_letter(self, usual: str) -> str:
        return self.letter(*_USUAL.get(usual, [usual]))

    def _cases(self, node: Node, sort: Sort) -> Term:
        parts = []
        while node.op == "if":
            test, value, node = node.args
            parts += [self._condition(test), self.term(value)]
        return Term("cases", sort, (*parts, self.term(node)))

    # Numbers as rational functions, whose symbols are whatever is no sum or product

    def _expr(self, node: Node) -> Expr:
        if node.op == "number":
            return sympy.Rational(node.value)
        if node.op in ("inner", "squared_norm"):
            return self._product(self._shortest(node.args[0]), self._shortest(node.args[-1]))
        if node.op in ("^", "inv"):
            return self.expr(*node.args) ** (node.value or -1)
        term = self.term(node)
        if node.op not in OPERATIONS or term.head == "value":
            return self.symbol(term)
        return OPERATIONS[node.op](*map(self.expr, node.args))

    def symbol(self, term: Term) -> Expr:
        """A symbol that prints as the term. Parameters come first in a product, vectors last."""
        text = to_text(term)
        if text not in self._symbols:
            is_parameter = term.head == "name" and term.value in self._claim.scalars
            rank = 0 if is_parameter else 2 if "norm(" in text or "inner(" in text else 1
            symbol = self._symbols[text] = sympy.Symbol(f"#{rank}{len(self._symbols):06}")
            self._case.meanings[symbol] = lambda: term
        return self._symbols[text]

    def written(self, expr: Expr) -> Term:
        return display.to_term(self._case, expr)

    def gap(self, comparison: Node) -> Expr:
        return self.expr(comparison.args[1]) - self.expr(comparison.args[0])

    def _product(self, left: Form, right: Form) -> Expr:
        if not left or not right:
            return sympy.S.Zero
        (s, left), (t, right) = _without_content(left), _without_content(right)
        ratios = {sympy.cancel(right.get(vector, 0) / weight) for vector, weight in left.items()}
        if len(left) == len(right) and len(ratios) == 1 and 0 not in ratios:
            return s * t * ratios.pop() * self.symbol(self._norm(left)) ** 2
        pair = frozenset(frozenset(side.items()) for side in (left, right))
        if pair not in self._products:
            self._products[pair] = nodes.scalar("inner", *map(self.combination, (left, right)))
        return s * t * self.symbol(self._products[pair])

    def _norm(self, form: Form) -> Term:
        """One spelling serves for a vector and its negative, however their terms stand."""
        unfolded = self._unfolded(form)
        key = frozenset(unfolded.items())
        if key not in self._norms:
            opposite = frozenset(total([(sympy.S.NegativeOne, unfolded)]).items())
            self._norms[key] = self._norms[opposite] = nodes.scalar("norm", self.combination(form))
        return self._norms[key]

    # Vectors

    def form(self, vector: Node, *, unfold: bool = False) -> Form:
        """A vector that the claim has a name for counts as one, unless it is to `unfold`."""
        if vector in self.values:
            return self.values[vector]
        one = sympy.S.One
        match vector.op, vector.args:
            case _ if vector in self.spellings and not unfold:
                return {vector: one}
            case "zero", ():
                return {}
            case "⊕" | "⊖" as op, (a, b):
                parts = [(one, a), (one if op == "⊕" else -one, b)]
            case "⊙", (factor, a):
                parts = [(self.expr(factor), a)]
            case _:
                return {vector: one}
        return total([(factor, self.form(part, unfold=unfold)) for factor, part in parts])

    def _shortest(self, vector: Node) -> Form:
        """With a name such as R(A)(x) written out, if terms then cancel."""
        form = self.form(vector)
        return min(form, self._unfolded(form), key=len)

    def _unfolded(self, form: Form) -> Form:
        return total([(weight, self.form(part, unfold=True)) for part, weight in form.items()])

    def combination(self, form: Form) -> Term:
        """The sum in the order given, but for a first term without a minus sign."""
        content, reduced = _without_content(form) if len(form) > 1 else (sympy.S.One, form)
        top, bottom = sympy.fraction(content)
        if bottom != 1:
            return self.combination(total([(top, reduced)])) / self.written(bottom)
        parts = []
        for vector, weight in form.items():
            is_negative, size = _sign_and_size(weight)
            top, bottom = sympy.fraction(size)
            term = self._basic(vector) if top == 1 else self.written(top) * self._basic(vector)
            parts.append((is_negative, term if bottom == 1 else term / self.written(bottom)))
        first = next((place for place, part in enumerate(parts) if not part[0]), 0)
        if not parts:
            return nodes.vector("zero")
        return display.signed_sum([parts.pop(first), *parts])

    def _basic(self, vector: Node) -> Term:
        if vector in self.spellings or vector.op == "name":
            return self._named(vector)
        if vector.op == "if":
            return self._cases(vector, Sort.VECTOR)
        return nodes.vector("apply", self.operator(vector.args[0]), self.term(vector.args[1]))

    # Operators and sets

    def operator(self, node: Node) -> Term:
        match node.op, node.args:
            case "name", ():
                return self._named(node)
            case "graph", (inside,):
                return self.operator(inside)
            case "fun", (_, body):
                return self._map(body)
            case "resolvent", (cone,) if cone.op == "normal_cone":
                return nodes.operator("projector", self._set(*cone.args))
            case "normal_cone", (region,):
                return nodes.operator("normal_cone", self._set(region))
            case "times", (factor, inside):
                return self.term(factor) * self.operator(inside)
            case op, args if op in _OPERATORS:
                return nodes.operator(_OPERATORS[op], *map(self.operator, args))
        raise _unwritten(node)

    def _map(self, image: Node) -> Term:
        """The operator that takes `POINT` to a vector."""
        match image.op, image.args:
            case _ if image is POINT:
                return nodes.operator("identity")
            case "⊕" | "⊖" as op, (a, b):
                return nodes.operator("add" if op == "⊕" else "sub", self._map(a), self._map(b))
            case "⊙", (factor, a):
                return self.term(factor) * self._map(a)
            case "linear", (outer, a):
                named = self.operator(outer)
                return named if a is POINT else nodes.operator("compose", named, self._map(a))
        return nodes.operator("constant", self.term(image))

    def _set(self, predicate: Node) -> Term:
        for head, holes, pattern in _named_sets():
            found = {hole: hole for hole in holes if hole.op == "zero"}
            if _matches(pattern, predicate, found):
                return Term(head, Sort.SET, tuple(self.term(found[hole]) for hole in holes))
        raise _unwritten(predicate)

    # Propositions

    def proposition(self, node: Node) -> Formula:
        match node.op, node.args:
            case "forall", (bound, body):
                point = formula(self.term(bound))
                return joined(self.proposition(body), " for every ", r" \text{ for every } ", point)
        return formula(self._condition(node))

    def _condition(self, node: Node) -> Term:
        match node.op, node.args:
            case "=", (a, b) if "zero" in (a.op, b.op):
                return self._solved(self.form(b if a.op == "zero" else a))
            case op, (a, b) if op in _RELATIONS and a is ZERO:
                return self._signed(self.expr(b), {"<": "gt", "<=": "ge", "=": "eq"}[op])
            case "<" | "<=" as op, (a, b) if b is ZERO:
                return self._signed(self.expr(a), _RELATIONS[op])
            case op, (a, b) if op in _RELATIONS:
                return nodes.condition(_RELATIONS[op], self.term(a), self.term(b))
            case "not", (a,) if a.op in _NEGATIONS:
                return nodes.condition(_NEGATIONS[a.op], *map(self.term, a.args))
            case "and" | "or" | "not", parts:
                return nodes.condition(node.op, *map(self._condition, parts))
            case "->", (a, b):
                return self._condition(Node("or", Node("not", a), b))
            case op, (operator, constant) if op in PROPERTIES:
                return nodes.condition(op, self.operator(operator), self.term(constant))
            case "apply", (operator, point, value):
                values = nodes.vector("apply", self.operator(operator), self.term(point))
                return nodes.condition("member", self.term(value), values)
        raise _unwritten(node)

    def _solved(self, null: Form) -> Term:
        """That a sum vanishes, with its longest plain term on the left."""
        plain = [vector for vector, weight in null.items() if weight in (1, -1)]
        if not plain:
            return nodes.condition("eq", self.combination(null), nodes.vector("zero"))
        left = max(plain, key=lambda vector: len(to_text(self._basic(vector))))
        rest = total([(-null[left], null), (sympy.S.One, {left: sympy.S.One})])
        return nodes.condition("eq", self._basic(left), self.combination(rest))

    def _signed(self, expr: Expr, head: str) -> Term:
        return display.relation(self._case, expr, SIGNS_OF_HEAD[head])


def _glossary(claim: Claim) -> dict[Term, Vector]:
    """The formulas that stand in the theorem for each term that is read."""
    reader = stated(claim)[1]
    names = (term for term in subterms(*claim.terms) if term.head == "name")
    return reader.glossary | {term: reader.declared[term.value] for term in names}


def joined(left: Formula, text: str, latex: str, right: Formula) -> Formula:
    return Formula(left.text + text + right.text, left.latex + latex + right.latex)


def total(parts: Sequence[tuple[Expr, Form]]) -> Form:
    """A sum of multiples."""
    summed: Form = {}
    for factor, form in parts:
        for vector, weight in form.items():
            summed[vector] = summed.get(vector, 0) + factor * weight
    factored = {v: w if w.is_Number else sympy.factor(w) for v, w in summed.items()}
    return {vector: weight for vector, weight in factored.items() if weight != 0}


def _without_content(form: Form) -> tuple[Expr, Form]:
    """The common factor of the coefficients, and what it multiplies."""
    tops, bottoms = zip(*map(sympy.fraction, form.values()), strict=True)
    content = sympy.factor(sympy.gcd_list(tops) / sympy.lcm_list(bottoms))
    if len(form) == 1:
        (content,) = form.values()
    elif all(weight.as_coeff_Mul()[0] * content.as_coeff_Mul()[0] < 0 for weight in form.values()):
        content = -content
    return content, total([(1 / content, form)])


def _sign_and_size(weight: Expr) -> tuple[bool, Expr]:
    """Whether a coefficient is written with a minus sign. A difference in it takes up the sign."""
    if weight.is_Add and all(part.could_extract_minus_sign() for part in weight.args):
        return True, -weight
    constant, factors = weight.as_coeff_mul()
    for place, factor in enumerate(factors if constant < 0 else ()):
        if factor.is_Add and any(part.could_extract_minus_sign() for part in factor.args):
            return False, sympy.Mul(-constant, -factor, *factors[:place], *factors[place + 1 :])
    return bool(constant < 0), weight * sympy.sign(constant)


def _entry(vector: Term, place: int, count: int) -> Term:
    return vector if count == 1 else Term("entry", Sort.SCALAR, (vector,), place)


def _named_sets() -> Iterator[tuple[str, tuple[Node, ...], Node]]:
    """The predicate of each set, with a hole for each datum. A vector may also be zero."""
    names = Names()
    space = Space(None, names)
    for head, known in SETS.items():
        if known.parameters and not known.needs_coordinates:
            data = [name(word, sort) for word, sort in known.parameters.items()]
            ways = (
                [Node("hole", value=datum.value), *space.zero * (datum.sort is Sort.VECTOR)]
                for datum in data
            )
            for holes in product(*ways):
                pairs = zip(known.parameters, holes, strict=True)
                reader = ValueReader(
                    space, names, {word: (hole,) for word, hole in pairs}, Context()
                )
                yield head, holes, sets.predicate(reader, Term(head, Sort.SET, tuple(data)))


def _matches(pattern: Node, node: Node, found: dict[Node, Node]) -> bool:
    """Whether filling the holes makes the pattern this formula. `found` gets what fills them."""
    if pattern.op == "hole":
        return POINT not in nodes_in(node) and found.setdefault(pattern, node) is node
    if (pattern.op, pattern.value, len(pattern.args)) != (node.op, node.value, len(node.args)):
        return False
    return all(_matches(*pair, found) for pair in zip(pattern.args, node.args, strict=True))


def _unwritten(node: Node) -> NoCertificate:
    return NoCertificate(f"the claim language has no notation for '{node.op}'")
