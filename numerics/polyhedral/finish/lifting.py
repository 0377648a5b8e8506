"""Exact solutions of linear systems by Dixon's p-adic lifting.

The work follows the length of the answer, not a worst-case bound on it.
"""

from itertools import count

import numpy as np
from gmpy2 import mpz

from numerics.polyhedral.aliases import Exact
from numerics.polyhedral.certificate.rational import Scaled
from numerics.polyhedral.finish.clock import Clock
from numerics.polyhedral.finish.modular import eliminate
from numerics.polyhedral.matrices import IntegerMatrix, clear_denominators, zeros

_MARGIN = 48  # bits of the modulus left unexplained before a fraction is believed
_GROWTH = 1.25  # of the modulus's length between two attempts to read off fractions


class LinearSystem:
    """An integer matrix of any shape and rank, factorised once."""

    def __init__(self, matrix: IntegerMatrix, clock: Clock) -> None:
        self._matrix, self._clock = matrix, clock
        self._elimination = eliminate(matrix, clock)
        self.undetermined = np.ones(matrix.shape[1], dtype=bool)
        self.undetermined[self._elimination.pivot_columns] = False

    def solve(self, rhs: Exact, guess: Exact) -> Scaled | None:
        """The solution whose undetermined entries are those of `guess`; None if there is none."""
        height = len(rhs)
        integers, common = clear_denominators(np.append(rhs, np.where(self.undetermined, guess, 0)))
        kept = integers[height:]
        lifted = self._lift(integers[:height] - self._matrix.times(kept))
        if lifted is None:
            return None
        return Scaled(lifted.values + kept * lifted.scale, lifted.scale * common)

    def _lift(self, rhs: Exact) -> Scaled | None:
        prime, width = self._elimination.prime, self._matrix.shape[1]
        weights = np.random.default_rng(0).integers(1, 2**16, width).astype(object)
        residual, digits = rhs, []
        probe, modulus, next_attempt = mpz(0), mpz(1), 1.0
        for step in count(1):
            self._clock.report("exact solution", step)
            digit = self._elimination.solve(residual)
            residual = residual - self._matrix.times(digit)
            if (residual % prime != 0).any():
                break
            residual //= prime
            digits.append(digit)
            probe += modulus * (weights @ digit)
            modulus *= prime
            if step < next_attempt:
                continue
            next_attempt = step * _GROWTH
            # One random combination has nearly the whole denominator, at the cost of one entry.
            if denominator := self._denominator(probe, modulus):
                found = self._fractions(_assemble(digits, prime), modulus, denominator)
                if found and (self._matrix.times(found.values) == rhs * found.scale).all():
                    return found
        return None

    def _fractions(self, residues: Exact, modulus: mpz, scale: mpz) -> Scaled | None:
        numerators = zeros(len(residues))
        for index, residue in enumerate(residues):
            self._clock.check()
            numerator = residue * scale % modulus
            if 2 * numerator > modulus:
                numerator -= modulus
            if numerator.bit_length() + _MARGIN > modulus.bit_length():
                if not (factor := self._denominator(numerator, modulus)):
                    return None
                numerators *= factor
                scale *= factor
                numerator = (numerator * factor + modulus // 2) % modulus - modulus // 2
            numerators[index] = numerator
        return Scaled(numerators, scale)

    def _denominator(self, residue: mpz, modulus: mpz) -> mpz | None:
        """Of a fraction that is much shorter than the modulus and congruent to `residue`."""
        limit = modulus.bit_length() - _MARGIN
        previous, remainder = modulus, residue % modulus
        previous_factor, factor = mpz(0), mpz(1)
        while remainder.bit_length() + factor.bit_length() > limit:
            if not remainder:
                return None
            self._clock.check()
            quotient, rest = divmod(previous, remainder)
            previous, remainder = remainder, rest
            previous_factor, factor = factor, previous_factor - quotient * factor
        return abs(factor)


def _assemble(digits: list[Exact], base: mpz) -> Exact:
    """Σ digits[k] × base^k, in pairs so that the long products are few."""
    while len(digits) > 1:
        pairs = [low + high * base for low, high in zip(digits[::2], digits[1::2], strict=False)]
        digits, base = pairs + digits[2 * len(pairs) :], base * base
    return digits[0]
