"""From the fields that were sent for a study to a :class:`~..study.Study`.

``one_study`` finds the effect, ``choosing`` takes its precision from one of its sources, and
``cross_checks`` compares those. ``pair`` gives two studies their signs and one scale.
"""
