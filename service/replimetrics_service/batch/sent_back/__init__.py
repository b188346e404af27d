"""An earlier answer that is sent again must give the same verdicts. Only this package knows one.

``answers`` says what such an answer is, and what it must carry. ``request`` and ``table`` turn one
back into an ordinary question, before the engine sees it.
"""
