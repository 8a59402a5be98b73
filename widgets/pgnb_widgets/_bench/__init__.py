"""The virtual bench: its page, its drawing, and the way from its sheet to a panel."""
