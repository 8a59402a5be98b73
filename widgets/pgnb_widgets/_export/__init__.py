"""Reports, workbooks, figures and scripts, made from a document. Nothing here imports a widget library."""
