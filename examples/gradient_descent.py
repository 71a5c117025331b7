"""The contraction factor of gradient descent, as gradient_descent.tex argues it. One step is wrong."""

from proofs import Lemma

lemma = Lemma("contraction", "Gradient descent contracts each eigendirection", at="lem:contraction")
lemma.given("0 < mu <= lambda <= L")
lemma.let(t="2/(L + mu)")
lemma.claim("abs(1 - t*lambda) <= (L - mu)/(L + mu) < 1")

lemma.step("positive", "t > 0")
lemma.step("flat", "1 - t*lambda <= 1 - t*mu = (L - mu)/(L + mu)")
lemma.step("steep", "1 - t*lambda >= 1 - t*L = (mu - L)/(2L)")
