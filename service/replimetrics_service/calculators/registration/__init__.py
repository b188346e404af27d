"""A plan that is registered as one line of text, and the verdict by that plan."""
