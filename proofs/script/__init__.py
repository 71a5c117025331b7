"""Writing lemmas. Loading a script solves nothing: it only records what must be proved."""
