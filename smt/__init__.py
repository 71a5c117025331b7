"""Terms to Z3 and back; SMT-LIB in and out."""

# Part of the proof companion. proofs.packages looks for this line, as other distributions use this name too.
