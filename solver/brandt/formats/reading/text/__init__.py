"""Stage 1: bytes become text. Here too is what later stages ask of a text, before any of it is cut into cells."""
