"""The REST service and command line around :mod:`replimetrics`."""
