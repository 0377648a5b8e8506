from functools import partial

import numpy as np
import pytest
from scipy.optimize import linprog

from numerics.experiments.instances import paper_instance, sparse_instance


@pytest.mark.parametrize(
    "make", [paper_instance, partial(paper_instance, random_farkas=True), sparse_instance]
)
@pytest.mark.parametrize("seed", range(3))
def test_the_equations_have_solutions_but_none_in_the_orthant(make, seed):
    instance = make("orthant", 20, 60, seed)
    equations = {"c": np.zeros(60), "A_eq": instance.L, "b_eq": instance.b}
    assert linprog(**equations, bounds=(None, None)).success
    assert "infeasible" in linprog(**equations, bounds=(0, None)).message


def test_both_kinds_share_their_equations():
    orthant, box = paper_instance("orthant", 5, 9, 1), paper_instance("box", 5, 9, 1)
    assert np.array_equal(orthant.L, box.L) and np.array_equal(orthant.b, box.b)
    assert not np.array_equal(orthant.b, paper_instance("orthant", 5, 9, 2).b)
