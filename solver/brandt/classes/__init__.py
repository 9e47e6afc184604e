"""One table for each isomorphism class."""
