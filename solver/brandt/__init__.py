"""Check, complete and classify finite groupoids."""
