"""Benchmarks, run as `python -m benchmarks.NAME`. All solvers in them get one thread."""

import os

for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[_variable] = "1"
