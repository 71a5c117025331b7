"""The scalings and sign changes of atoms that leave a system as it is.

Averaging a certificate over them gives another, so only its invariant part need be searched for.
"""

from __future__ import annotations

from .exact import Equations
from .polynomials import Poly, powers
from .system import System


class Symmetry:
    def __init__(self, system: System) -> None:
        self._parities: list[int] = []  # a basis, modulo two, of the exponents that occur
        for monomial in [m for poly in system.polys for m in poly]:
            if rest := self.parity(monomial):
                self._parities.append(rest)
        columns: dict[int, Poly] = {atom: {} for atom in system.atoms}
        pairs = [(min(poly), monomial) for poly in system.polys for monomial in poly]
        for row, (first, second) in enumerate(pairs):
            low, high = dict(powers(first)), dict(powers(second))
            for atom in columns.keys() & {*low, *high}:
                if difference := high.get(atom, 0) - low.get(atom, 0):
                    columns[atom][row] = difference
        equations = Equations(list(columns.values()), system.ring.budget)
        self._weights = [dict(zip(columns, vector, strict=True)) for vector in equations.basis()]

    def parity(self, monomial: int) -> int:
        """Equal for monomials on which every sign change acts alike, and zero for invariant ones."""
        bits = sum(power % 2 << atom for atom, power in powers(monomial))
        for known in self._parities:
            bits = min(bits, bits ^ known)
        return bits

    def grade(self, monomial: int) -> tuple[int, ...]:
        """Its degrees under the weights that make every polynomial homogeneous."""
        return tuple(sum(w.get(atom, 0) * power for atom, power in powers(monomial)) for w in self._weights)
