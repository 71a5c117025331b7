"""The Cauchy-Schwarz inequality for any number of terms, as cauchy_schwarz.tex argues it."""

from proofs import Lemma

theorem = Lemma("cauchy-schwarz", "The Cauchy-Schwarz inequality", at="thm:cs")
theorem.declare(finite="N", functions="a b")
theorem.let(A="sum(i in N, a(i)^2)", B="sum(i in N, b(i)^2)", C="sum(i in N, a(i)*b(i))")
theorem.claim("C^2 <= A*B")

theorem.step("lagrange", "A*B - C^2 = 1/2*sum(i, j in N, (a(i)*b(j) - a(j)*b(i))^2) >= 0")
