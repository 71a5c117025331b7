"""Discharging obligations, and turning the outcomes into one result record."""
