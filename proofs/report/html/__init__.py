"""The record as one self-contained page."""
