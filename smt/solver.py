"""Ask Z3."""
