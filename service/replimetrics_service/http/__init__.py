"""Routes, and all else that belongs to HTTP."""
