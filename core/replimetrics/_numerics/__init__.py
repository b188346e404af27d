"""Numerical tools that know nothing of replication."""
