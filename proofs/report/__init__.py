"""Showing a result record."""
