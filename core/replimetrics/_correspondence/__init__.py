"""Correspondence of two studies' results (Steiner, Sheehan and Wong 2023)."""
