"""The structure of complete tables: build them, name them, describe them and compare them."""
