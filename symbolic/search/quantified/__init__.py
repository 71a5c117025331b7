"""Proofs with quantifiers, unknown functions and sums, reduced to questions of arithmetic."""
