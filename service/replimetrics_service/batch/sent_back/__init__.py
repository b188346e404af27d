"""An earlier answer that is sent again, turned back into a question before the engine sees it.

``stored`` knows what such an answer holds. ``request`` and ``table`` apply that to their cells.
"""
