"""What `scan` does: prose tells claims from the rest, numbers and identities check them, draft writes."""
