"""Test four proxes of PyProximal 0.13.0 against their definitions.

Run with `python examples/pyproximal_proxes.py`, after `pip install pyproximal==0.13.0`.
Each function is the one that the class stands for, times the step t.
"""

import pyproximal

import verify

# The class, the dimension to test it in, and the function that it stands for with parameter a.
DEFINITIONS = [
    (pyproximal.L1, 2, "a*(abs(x[1]) + abs(x[2]))"),
    (pyproximal.Euclidean, "any", "a*norm(x)"),
    (pyproximal.Huber, 1, "cases(abs(x) <= a, x^2/(2*a), abs(x) - a/2)"),
    (pyproximal.L0, 1, "a*cases(x = 0, 0, 1)"),
]


def check(operator: type, dim: int | str, function: str) -> verify.Outcome:
    return verify.check_implementation(
        lambda x, t, a: operator(a).prox(x, t),
        name=operator.__name__,
        function=f"t*{function}",
        dim=dim,
        scalars=["t", "a"],
        assume=["t > 0", "a > 0"],
    )


if __name__ == "__main__":
    for definition in DEFINITIONS:
        print(check(*definition))
