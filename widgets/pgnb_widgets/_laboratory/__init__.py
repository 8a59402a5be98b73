"""The Laboratory page: a form for each kind of record, and the widgets that list, edit, save and load them."""
