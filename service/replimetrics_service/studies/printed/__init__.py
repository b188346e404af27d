"""Results as papers print them, such as ``HR 0.74 (95% CI 0.58–0.94)``.

:func:`~.tokeniser.find_parts` finds the parts of any text, and :func:`~.joining.join` makes one
result of a run of them. Both go by how numbers are written, never by their sizes: whether they fit
together is judged on whole columns, by the modules of ``studies``.
"""
