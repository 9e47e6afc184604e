"""The engines. None knows of the portfolio."""
