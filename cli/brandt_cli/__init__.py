"""The `brandt` command: arguments in, reports out."""
