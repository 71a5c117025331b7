"""Plain Z3 and cvc5 on one statement, each in a process that can be killed.

The translation is written apart from ours, so that a fault in ours shows as a disagreement.
"""

import multiprocessing
from time import perf_counter

from symbolic.kernel.terms import Term

RELATIONS = {"<": "<", "<=": "<=", ">": ">", ">=": ">=", "=": "=", "!=": "distinct"}


class Query:
    """Is there a point where the hypotheses are true, and the goal is false or undefined?"""

    def __init__(self, hypotheses: list[Term], goal: Term | None) -> None:
        self.names: dict[Term, str] = {}
        self.assertions: list[str] = []
        self.assertions += [self.has_value(hypothesis, True) for hypothesis in hypotheses]
        if goal is not None:
            self.assertions.append(f"(not {self.has_value(goal, True)})")

    def __str__(self) -> str:
        declarations = [f"(declare-const {name} Real)" for name in self.names.values()]
        return "\n".join(["(set-logic QF_NRA)", *declarations, *(f"(assert {a})" for a in self.assertions)])

    def has_value(self, formula: Term, wanted: bool) -> str:
        if formula.op == "not":
            return self.has_value(formula.args[0], not wanted)
        if formula.op == "implies":
            return self.has_value(Term("or", Term("not", formula.args[0]), formula.args[1]), wanted)
        if formula.op in ("and", "or"):
            joint = "and" if (formula.op == "and") == wanted else "or"
            return f"({joint} {' '.join(self.has_value(part, wanted) for part in formula.args)})"
        needs: list[str] = []
        relation = f"({RELATIONS[formula.op]} {' '.join(self.real(side, needs) for side in formula.args)})"
        return f"(and true {' '.join(needs)} {relation if wanted else f'(not {relation})'})"

    def real(self, term: Term, needs: list[str]) -> str:
        if term.op == "num":
            size = f"(/ {abs(term.value.numerator)}.0 {term.value.denominator}.0)"
            return size if term.value >= 0 else f"(- {size})"
        if term.op == "var":
            return self.names.setdefault(term, f"v{len(self.names)}")
        first, *rest = (self.real(arg, needs) for arg in term.args)
        if term.op == "^":
            power = f"(* 1.0 1.0 {' '.join([first] * abs(int(term.args[1].value)))})"
            return power if term.args[1].value >= 0 else self.quotient("1.0", power, needs)
        if term.op == "/":
            return self.quotient(first, rest[0], needs)
        if term.op == "sqrt":
            needs.append(f"(>= {first} 0.0)")
            if term not in self.names:
                root = self.names[term] = f"v{len(self.names)}"
                self.assertions.append(
                    f"(=> (>= {first} 0.0) (and (>= {root} 0.0) (= (* {root} {root}) {first})))"
                )
            return self.names[term]
        if term.op in ("min", "max", "abs"):
            for other in rest if term.op != "abs" else [f"(- {first})"]:
                first = f"(ite ({'<=' if term.op == 'min' else '>='} {first} {other}) {first} {other})"
            return first
        return f"({'-' if term.op == 'neg' else term.op} {first} {' '.join(rest)})"

    def quotient(self, top: str, bottom: str, needs: list[str]) -> str:
        needs.append(f"(distinct {bottom} 0.0)")
        return f"(/ {top} {bottom})"


def _z3(query: str) -> str:
    import z3

    solver = z3.SolverFor("QF_NRA", ctx=z3.Context())
    solver.from_string(query)
    return str(solver.check())


def _cvc5(query: str) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, query, "query")
    while not (command := parser.nextCommand()).isNull():
        if error := command.invoke(solver, parser.getSymbolManager()):
            raise ValueError(error)
    return str(solver.checkSat()).split()[0]


def _serve(name: str, pipe) -> None:
    solve = {"z3": _z3, "cvc5": _cvc5}[name]
    pipe.send(solve("(set-logic QF_NRA)"))  # loading the library is not timed
    while True:
        pipe.send(solve(pipe.recv()))


class Peer:
    def __init__(self, name: str) -> None:
        self.name, self.process = name, None

    def ask(self, query: Query, seconds: float) -> tuple[str, float]:
        """sat, unsat or unknown, and how long it took."""
        if self.process is None:
            context = multiprocessing.get_context("spawn")
            self.pipe, theirs = context.Pipe()
            self.process = context.Process(target=_serve, args=(self.name, theirs), daemon=True)
            self.process.start()
            theirs.close()
            self.pipe.recv()
        start = perf_counter()
        self.pipe.send(str(query))
        if self.pipe.poll(seconds):
            return self.pipe.recv(), perf_counter() - start
        self.close()
        return "unknown", seconds

    def close(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self.process = None
