"""The questions that users ask, each with the object that answers it."""
