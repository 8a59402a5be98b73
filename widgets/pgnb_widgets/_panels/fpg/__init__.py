"""The force-balanced gauge's budgets."""
