"""Untrusted finders of certificates and counterexamples."""
