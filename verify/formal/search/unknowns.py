"""The facts that tie an unknown, such as |a| or √a, to its arguments in a case."""

from verify.formal.certificate import Fact
from verify.formal.search import elements, terms, vectors
from verify.formal.search.branch import Branch
from verify.formal.search.notions import unfolded
from verify.formal.statement.formula import NUMBERS, ONE, ZERO, Node, differs, number, power


def defining_facts(branch: Branch, node: Node) -> list[Fact]:
    """Nothing is known of a value outside its domain."""

    def equals(value: Node, rule: str, *arguments: Fact | Node) -> Fact:
        return branch.cite(Node("=", node, value), rule, *arguments)

    match node.op, node.args:
        case "name", () if node in branch.definitions:
            return [equals(branch.definitions[node], "eq_refl")]
        case "apply" | "value", _ if (body := unfolded(branch, node)) is not None:
            return [equals(body, "eq_refl")]
        case "apply", (sequence, _) if sequence.type == NUMBERS:
            return elements.defined(branch, node)
        case "power", _:
            return elements.of_a_power(branch, node)
        case "value", _:
            return vectors.congruence(branch, node, branch.polynomials)
        case "if", _:
            return [terms.chosen(branch, node)]
        case "Rabs", (a,):
            fact = terms.ordered(branch, ZERO, a, "either")
            if fact.says is Node("<=", ZERO, a):
                return [equals(a, "Rabs_pos_eq", a, fact)]
            return [equals(Node("neg", a), "Rabs_left1", a, fact)]
        case "Rmin" | "Rmax" as op, (a, b):
            fact = terms.ordered(branch, a, b, "either")
            is_first = (fact.says is Node("<=", a, b)) == (op == "Rmin")
            rule = f"{op}_{'left' if is_first else 'right'}"
            return [equals(a if is_first else b, rule, a, b, fact)]
        case "sign", (a,):
            fact = terms.ordered(branch, a, ZERO, "=")
            if fact.says.op == "=":
                return [equals(ZERO, "sign_between", a, fact)]
            if fact.says.args[0] is ZERO:
                return [equals(ONE, "sign_above", a, fact)]
            return [equals(number(-1), "sign_below", a, fact)]
        case "inv", (a,):
            holds, fact = terms.truth(branch, differs(a, ZERO))
            return [branch.cite(Node("=", Node("*", node, a), ONE), "Rinv_l", a, fact)] * holds
        case "sqrt" | "root", (*_, a):
            holds, fact = terms.truth(branch, Node("<=", ZERO, a))
            return _root(branch, node, fact) if holds else []
        case "squared_norm" | "norm", (v,):
            return _norm(branch, node, v)
        case "inner", (a, b):
            return vectors.product_facts(branch, a, b)
    return _transcendental(branch, node)


def _root(branch: Branch, root: Node, is_defined: Fact) -> list[Fact]:
    sign, radicand = Node("<=", ZERO, root), root.args[-1]
    if root.op == "sqrt":
        equation = Node("=", power(root, 2), radicand)
        rules = "sqrt_pos", "pow2_sqrt"
        return [
            branch.cite(sign, rules[0], radicand),
            branch.cite(equation, rules[1], radicand, is_defined),
        ]
    degree = root.args[0]
    equation = Node("=", power(root, int(degree.value)), radicand)
    return [
        branch.cite(sign, "root_nonneg", degree, radicand),
        branch.cite(equation, "root_power", degree, radicand, Node("eq_refl"), is_defined),
    ]


def _norm(branch: Branch, node: Node, vector: Node) -> list[Fact]:
    product = Node("inner", vector, vector)
    terms.polynomial(branch, product)
    if node.op == "squared_norm":
        return [branch.cite(Node("=", node, product), "norm_squared", vector)]
    return [
        branch.cite(Node("<=", ZERO, node), "norm_nonneg", vector),
        branch.cite(Node("=", power(node, 2), product), "norm_squared", vector),
    ]


def _transcendental(branch: Branch, node: Node) -> list[Fact]:
    """A logarithm and Lambert's function are known through `exp`."""
    exponential = Node("exp", node)
    match node.op, node.args:
        case "exp", (a,):
            terms.polynomial(branch, a)
            return [branch.cite(Node("<", ZERO, node), "exp_pos", a)]
        case "ln", (a,):
            holds, fact = terms.truth(branch, Node("<", ZERO, a))
            return [branch.cite(Node("=", exponential, a), "exp_ln", a, fact)] * holds
        case "lambert_w", (a,):
            holds, fact = terms.truth(branch, Node("<=", Node("neg", Node("exp", number(-1))), a))
            says = Node("=", a, Node("*", node, exponential))
            return [branch.cite(says, "lambert_equation", a, fact)] * holds
        case "sin" | "cos" as op, (a,) if a.op == "neg":
            mirrored = Node(op, *a.args)
            value = Node("neg", mirrored) if op == "sin" else mirrored
            return [branch.cite(Node("=", node, value), f"{op}_neg", *a.args)]
        case "sin" | "cos", (a,) if branch.is_new("angle", a):
            sin, cos = Node("sin", a), Node("cos", a)
            circle = Node("=", Node("+", power(sin, 2), power(cos, 2)), ONE)
            half = Node("/", Node("PI"), number(2))
            right_half = Node("and", Node("<=", Node("neg", half), a), Node("<=", a, half))
            sign = Node("->", right_half, Node("<=", ZERO, cos))
            return [branch.cite(circle, "pythagoras", a), branch.cite(sign, "cos_nonneg", a)]
        case "sinh" | "cosh" as op, (a,):
            both = Node("-" if op == "sinh" else "+", Node("exp", a), Node("exp", Node("neg", a)))
            return [branch.cite(Node("=", node, Node("/", both, number(2))), "eq_refl")]
        case "tanh", (a,):
            quotient = Node("/", Node("sinh", a), Node("cosh", a))
            return [branch.cite(Node("=", node, quotient), "eq_refl")]
        case "asin" | "acos" as op, (a,):
            inside = Node("and", Node("<=", number(-1), a), Node("<=", a, ONE))
            holds, fact = terms.truth(branch, inside)
            says = Node("=", Node(op[1:], node), a)
            return [branch.cite(says, f"{op[1:]}_{op}", a, fact)] * holds
        case "PI", ():
            return [branch.cite(Node("<", ZERO, node), "PI_RGT_0")]
    return []
