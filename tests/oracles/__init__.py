"""What the answers are held against: the definitions read literally, brute force, GAP, and published counts."""
