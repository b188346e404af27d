"""From a calculator's declaration to its answers, for one request or a table. No HTTP here."""
