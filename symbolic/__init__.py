"""Mathematics that knows neither Z3 nor any paper."""

# Part of the proof companion. proofs.packages looks for this line, as other distributions use this name too.
