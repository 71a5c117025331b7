"""What users touch: scripts, commands and reports."""
