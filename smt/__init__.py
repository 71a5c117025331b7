"""Terms to Z3 and back; SMT-LIB in and out."""
