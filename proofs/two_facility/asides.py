"""What the paper says in passing, in its own form. No result rests on these lemmas."""

from proofs import Lemma
from proofs.two_facility import any_mechanism, families, global_pair, lower_bound, statements, tightness
from proofs.two_facility.counting import three_sites
from proofs.two_facility.definitions import placed, with_any_mechanism, with_clusters, with_optimum
from proofs.two_facility.triple import five_points

dispersion = with_optimum(Lemma("asides/capped", "No capped ratio exceeds 1"))
dispersion.given(apart="delta > 0", agent="i in N")
dispersion.claim("min(c(i)/delta, 1) <= 1", by="apart")


by_index = Lemma("asides/by-index", "Cases 1 and 2 of the triple inequality, for any index")
five_points(by_index)
by_index.given(order="u1 <= u2 <= u3")
by_index.let("u(j) = if(j = 1, u1, if(j = 2, u2, u3))", "u'(j) = if(j = 1, u1', if(j = 2, u2', u3'))")
by_index.let("C(j) = u'(j)*min(r, u(j)) - u1*(u'(j) - u(j))")
by_index.claim(
    "r >= u2 and j <= 2 and (j = 1 or j = 2) implies min(r, u(j)) = u(j)",
    "r >= u2 and (j = 2 or j = 3) implies C(j) >= u'(j)*(u2 - u1)",
    "u1 >= r implies min(r, u(i)) = r",
)


graph = Lemma("asides/k23", "The distances of K(2,3)")
graph.let(statements.K23)
graph.given("i = 1 or i = 2 or i = 3", "j = 1 or j = 2 or j = 3", "i != j")
graph.claim(
    "d(0, i + 1) = d(1, i + 1) = 1",
    "d(0, 1) = d(i + 1, j + 1) = 2",
    "d(0, 1)*d(2, 3) = 4 > 2 = d(0, 2)*d(1, 3) + d(0, 3)*d(1, 2)",
)


second_cluster = with_clusters(Lemma("asides/second-cluster", "The distances within the second cluster"))
second_cluster.claim("sum(i in L2, V(i)) <= 2n2*C2", by="triangle")
with second_cluster.fix("i, k in L2"):
    second_cluster.step("triangle", "d(x(i), x(k)) <= c(i) + c(k)", by=["nearest", "metric", "profile", "facilities"])


two_thirds = Lemma("asides/two-thirds", "The weights of the mixture")
two_thirds.given("lambda = 2/3")
two_thirds.claim("1 - lambda = 1/3", "3 + lambda = 11/3")


exactly_4 = with_optimum(Lemma("asides/exactly-4", "Both bounds on Global Pair's ratio, on (0^m, 1^m, 2)"))
exactly_4.given(family=statements.spread("m", "m"), size="m >= 1")
exactly_4.claim("SC_G <= 4OPT", "SC_G/OPT >= 4 - 12/m", by=["upper", "lower"])
exactly_4.apply("upper", global_pair.at_most_4)
exactly_4.apply("lower", tightness.four)


unit_gap = Lemma("asides/unit-gap", "Two sites at distance 1 or more pay 1 for sharing a facility")
unit_gap.given(masses="a >= 1 and b >= 1", distances="dx >= 0 and dy >= 0 and 1 <= dxy <= dx + dy")
unit_gap.claim("a*dx + b*dy >= min(a, b)*(dx + dy) >= min(a, b)*dxy >= 1")


sizes = Lemma("asides/profiles", "The two profiles of the lower bound, and their size")
sizes.declare(sets="X", finite="N", functions="x f")
sizes.let(n="count(i in N)")
sizes.given(placed({"0": "m", "1/2": "k", "1": "m"}), "a in N", "x(a) = 1/2", sizes=lower_bound.SIZES)
sizes.claim("n = 2m + k", by="size")
sizes.apply("size", three_sites, {"p0": 0, "p1": "1/2", "p2": 1, "f(z)": 1})
sizes.apply("moved", any_mechanism.profiles, {"y": "-m"})


within_epsilon = Lemma("asides/epsilon", "For large m, the lower bound is within any epsilon of its limit")
within_epsilon.given("epsilon > 0", "m >= 2/epsilon")
within_epsilon.claim("(1 + sqrt(2))/2 - 2/m >= (1 + sqrt(2))/2 - epsilon")
