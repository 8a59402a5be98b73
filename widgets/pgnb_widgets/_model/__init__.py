"""What a user has done in a panel, and all that follows from it. Nothing here imports a widget library."""
