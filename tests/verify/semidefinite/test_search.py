"""Published inequalities are proved, with their weaker versions, and their near misses are not."""

import itertools

import pytest
import sympy
from sympy import Eq, Rational

import verify
from verify.decision import decide
from verify.estimation.deciding import refute_at_once
from verify.semidefinite.posing import Premise, posed
from verify.semidefinite.proving import find_proof

t, lam, mu, L, beta, r, c, s = sympy.symbols("t lambda mu L beta r c s", real=True)
WIDTH = 14


def inner(a, b):
    return (a * b.T + b * a.T) / 2


def square(a):
    return a * a.T


def weights(matrix):
    return {(i, j): entry * (1 + (i != j)) for (i, j), entry in matrix.todok().items() if i <= j}


class Space:
    """Free vectors, and the operators that have been evaluated at them."""

    def __init__(self):
        self.size = 0
        self.operators = []

    def vector(self):
        self.size += 1
        return sympy.eye(WIDTH)[:, self.size - 1]

    def operator(self, **properties):
        self.operators.append(Operator(self, **properties))
        return self.operators[-1]

    def problem(self, goal):
        hypotheses = (form for operator in self.operators for form in operator.hypotheses())
        return weights(goal), [Premise(weights(form)) for form in hypotheses]


class Operator:
    def __init__(self, space, strong=0, lipschitz=None, cocoercive=None):
        self.space, self.graph = space, []
        self.strong, self.lipschitz, self.cocoercive = strong, lipschitz, cocoercive

    def __call__(self, x):
        self.graph.append((x, self.space.vector()))
        return self.graph[-1][1]

    def resolvent(self, x, step=1):
        p = self.space.vector()
        self.graph.append((p, (x - p) / step))
        return p

    def reflection(self, x):
        return 2 * self.resolvent(x) - x

    def hypotheses(self):
        for (p, q), (u, v) in itertools.combinations(self.graph, 2):
            yield inner(p - u, q - v) - self.strong * square(p - u)
            if self.lipschitz is not None:
                yield self.lipschitz**2 * square(p - u) - square(q - v)
            if self.cocoercive is not None:
                yield inner(p - u, q - v) - self.cocoercive * square(q - v)


def relaxed(a, b, relaxation=sympy.S.Half):
    return lambda x: (1 - relaxation) * x + relaxation * b.reflection(a.reflection(x))


def differences(space, mapping):
    x, y = space.vector(), space.vector()
    return x - y, mapping(x) - mapping(y)


def contraction(space, mapping, squared_rate):
    before, after = differences(space, mapping)
    return squared_rate * square(before) - square(after)


def averaged(space, mapping, alpha, k):
    before, after = differences(space, mapping)
    return k * square(before) - square(after) - (1 - alpha) / alpha * square(before - after)


def orbit(x, mapping, steps):
    points = [x]
    for _ in range(steps):
        points.append(mapping(points[-1]))
    return points


# Each inequality is sharp at k = 1, weaker for k > 1 and false for k < 1.


def resolvent_is_firm(space, k):
    a = space.operator()
    return averaged(space, lambda x: a.resolvent(x, t), Rational(1, 2), k), [t > 0]


def peaceman_rachford(space, k):
    return contraction(space, relaxed(space.operator(), space.operator(), 1), k), []


def relaxed_douglas_rachford(space, k):
    step = relaxed(space.operator(), space.operator(), lam)
    return averaged(space, step, lam, k), [lam > 0, lam <= 1]


def relaxed_douglas_rachford_is_nonexpansive(space, k):
    step = relaxed(space.operator(), space.operator(), lam)
    return contraction(space, step, k), [lam >= 0, lam <= 1]


def resolvent_is_cocoercive(space, k):
    before, after = differences(space, space.operator(strong=mu).resolvent)
    return k * inner(before, after) - (1 + mu) * square(after), [mu >= 0]


def resolvent_contracts(space, k):
    a = space.operator(strong=mu)
    return contraction(space, lambda x: a.resolvent(x, t), k / (1 + t * mu) ** 2), [mu >= 0, t > 0]


def yosida_is_cocoercive(space, k):
    a = space.operator()
    before, after = differences(space, lambda x: (x - a.resolvent(x, t)) / t)
    return k * inner(before, after) - t * square(after), [t > 0]


def resolvent_identity(space, k):
    a, x = space.operator(), space.vector()
    p = a.resolvent(x, t)
    other = a.resolvent(s / t * x + (1 - s / t) * p, s)
    return (k - 1) * square(x) - square(p - other), [t > 0, s > 0]


def reflection_of_lipschitz(space, k):
    rate = (1 - 2 * mu + L**2) / (1 + 2 * mu + L**2)
    a = space.operator(strong=mu, lipschitz=L)
    return contraction(space, a.reflection, k * rate), [mu > 0, mu <= L]


def reflection_of_cocoercive(space, k):
    rate = (1 - 2 * mu + mu / beta) / (1 + 2 * mu + mu / beta)
    a = space.operator(strong=mu, cocoercive=beta)
    return contraction(space, a.reflection, k * rate), [mu > 0, beta > 0, mu * beta <= 1]


def forward_step_contracts(space, k):
    b = space.operator(strong=mu, lipschitz=L)
    rate = 1 - 2 * t * mu + t**2 * L**2
    return contraction(space, lambda x: x - t * b(x), k * rate), [t > 0, mu > 0, mu <= L]


def forward_step_is_averaged(space, k):
    b = space.operator(cocoercive=beta)
    return averaged(space, lambda x: x - t * b(x), t / (2 * beta), k), [t > 0, t <= 2 * beta]


def forward_backward_is_averaged(space, k):
    a, b = space.operator(), space.operator(cocoercive=beta)
    goal = averaged(space, lambda x: a.resolvent(x - t * b(x), t), 2 * beta / (4 * beta - t), k)
    return goal, [t > 0, t <= 2 * beta]


def forward_backward_is_nonexpansive(space, k):
    a, b = space.operator(), space.operator(cocoercive=beta)
    return contraction(space, lambda x: a.resolvent(x - t * b(x), t), k), [t > 0, t <= 2 * beta]


def forward_backward_contracts(space, k):
    a, b = space.operator(strong=s), space.operator(strong=mu, lipschitz=L)
    rate = (1 - 2 * t * mu + t**2 * L**2) / (1 + t * s) ** 2
    goal = contraction(space, lambda x: a.resolvent(x - t * b(x), t), k * rate)
    return goal, [t > 0, s >= 0, mu > 0, mu <= L]


def around_a_zero(space):
    """A monotone A, a Lipschitz B, a point x, a zero z of A + B, and y = J(tA)(x − tBx)."""
    a, b, x, z = space.operator(), space.operator(lipschitz=L), space.vector(), space.vector()
    a.graph.append((z, -b(z)))
    forward = b(x)
    return a, b, x, z, forward, a.resolvent(x - t * forward, t)


def tseng(space, k):
    _, b, x, z, forward, y = around_a_zero(space)
    after = y - t * (b(y) - forward)
    goal = k * square(x - z) - (1 - t**2 * L**2) * square(x - y) - square(after - z)
    return goal, [t > 0, L > 0]


def extragradient(space, k):
    b, x, z = space.operator(lipschitz=L), space.vector(), space.vector()
    b.graph.append((z, 0 * z))
    y = x - t * b(x)
    goal = k * square(x - z) - (1 - t**2 * L**2) * square(x - y) - square(x - t * b(y) - z)
    return goal, [t > 0, L > 0]


def davis_yin(space, k):
    a, b, smooth = space.operator(), space.operator(), space.operator(cocoercive=beta)

    def step(x):
        p = b.resolvent(x, t)
        return x - p + a.resolvent(2 * p - x - t * smooth(p), t)

    return averaged(space, step, 2 * beta / (4 * beta - t), k), [t > 0, t < 2 * beta]


def douglas_rachford_rate(space, k, a, b, rate, region):
    step = relaxed(space.operator(**a), space.operator(**b))
    return contraction(space, step, k * rate**2), region


def giselsson_cocoercive(space, k):
    region = [mu > 0, beta > 0, mu * beta < 1, r >= 0]
    region.append(Eq(r**2 * (1 + 2 * mu + mu / beta), 1 - 2 * mu + mu / beta))
    a = {"strong": mu, "cocoercive": beta}
    return douglas_rachford_rate(space, k, a, {}, (1 + r) / 2, region)


def giselsson_lipschitz(space, k):
    region = [mu > 0, mu <= L, r >= 0, Eq(r**2 * (1 + 2 * mu + L**2), 1 - 2 * mu + L**2)]
    return douglas_rachford_rate(space, k, {"strong": mu, "lipschitz": L}, {}, (1 + r) / 2, region)


def strong_and_cocoercive(space, k):
    """The first case of Theorem 4.1 in Ryu, Taylor, Bergeling and Giselsson (2020)."""
    region = [mu > 0, beta > 0, mu * beta - mu + beta < 0]
    region.append(
        mu + mu * beta - beta - beta**2 - 2 * mu * beta**2
        <= 2 * (beta + 1) * (mu - beta - mu * beta)
    )
    return douglas_rachford_rate(
        space, k, {"strong": mu}, {"cocoercive": beta}, 1 / (1 + beta), region
    )


def proximal_point_residuals_decrease(space, k):
    a = space.operator()
    x = orbit(space.vector(), lambda x: a.resolvent(x, t), 3)
    return k * square(x[1] - x[0]) - square(x[3] - x[2]), [t > 0]


def douglas_rachford_residuals_decrease(space, k):
    x = orbit(space.vector(), relaxed(space.operator(), space.operator(), lam), 3)
    return k * square(x[1] - x[0]) - square(x[3] - x[2]), [lam > 0, lam <= 1]


def proximal_point_rate(space, k, steps=3):
    """Gu and Yang (2020): the last residual is at most (1 − 1/N)^(N − 1)/N times the distance."""
    a, z = space.operator(), space.vector()
    a.graph.append((z, 0 * z))
    x = orbit(space.vector(), lambda x: a.resolvent(x, t), steps)
    rate = Rational(steps - 1, steps) ** (steps - 1) / steps
    return k * rate * square(x[0] - z) - square(x[-1] - x[-2]), [t > 0]


SHARP = [
    resolvent_is_firm,
    peaceman_rachford,
    relaxed_douglas_rachford,
    relaxed_douglas_rachford_is_nonexpansive,
    resolvent_is_cocoercive,
    resolvent_contracts,
    yosida_is_cocoercive,
    resolvent_identity,
    reflection_of_lipschitz,
    reflection_of_cocoercive,
    forward_step_contracts,
    forward_step_is_averaged,
    forward_backward_is_averaged,
    forward_backward_is_nonexpansive,
    forward_backward_contracts,
    tseng,
    extragradient,
    davis_yin,
    giselsson_cocoercive,
    giselsson_lipschitz,
    strong_and_cocoercive,
    proximal_point_residuals_decrease,
    douglas_rachford_residuals_decrease,
    proximal_point_rate,
]


def search(inequality, k):
    space = Space()
    goal, region = inequality(space, sympy.S(k))
    return find_proof(posed(*space.problem(goal), region))


@pytest.mark.parametrize("inequality", SHARP)
def test_the_sharp_constant_is_proved_and_one_percent_less_is_not(inequality):
    assert search(inequality, 1)
    assert search(inequality, "99/100") is None


@pytest.mark.parametrize("inequality", SHARP[::3])
def test_a_weaker_constant_is_proved(inequality):
    assert search(inequality, "11/10")


def test_an_error_below_floating_point_is_not_proved():
    assert search(davis_yin, 1 - Rational(1, 10**40)) is None


@pytest.mark.parametrize(
    ("region", "reciprocal"),
    [([Eq(t**3, 2)], t**2 / 2), ([Eq(r**2, 2), r > 0, Eq(t, r)], r / 2)],
    ids=["a cube root", "tied to a root"],
)
def test_a_region_needs_no_rational_point(region, reciprocal):
    def young(k):
        return posed({(0, 0): t, (0, 1): sympy.S(-2), (1, 1): k * reciprocal}, [], region)

    assert find_proof(young(1))
    assert find_proof(young(Rational(99, 100))) is None


def up_to(size, statement, *assumed, **keys):
    assume = [f"0 < t <= {size}", *assumed]
    return verify.claim(
        dim="any", scalars=["t"], vectors=["x", "y"], assume=assume, statement=statement, **keys
    )


@pytest.mark.parametrize("size", ["1e-60", "1e400"])
def test_numbers_beyond_floating_point_leave_the_claim_to_z3(size):
    young = up_to(size, f"2*inner(x, y) <= {size}*norm(x)^2 + norm(y)^2/t")
    assert decide(young).verdict == "proved"


def test_an_overflow_ends_the_search_for_a_worst_case_quietly():
    statement = "inner(A(x) - A(y), x - y) <= 1e400*norm(x - y)^2"
    assert refute_at_once(up_to("1e400", statement, "lipschitz(A, t)", monotone=["A"])) is None


def test_what_the_search_proposes_is_checked(monkeypatch):
    true, false = (posed({(0, 0): sympy.S(sign)}, [], []) for sign in (1, -1))
    found = list(find_proof(true).certificates)
    monkeypatch.setattr("verify.semidefinite.proving.proposed_certificates", lambda _: found)
    assert find_proof(true)
    assert find_proof(false) is None
