"""The widgets that show a document and call its methods."""
