"""What the answers are held against: the definitions read literally, brute force, GAP, and published counts.

Nothing here asks brandt for a verdict, or to parse a law.
"""
