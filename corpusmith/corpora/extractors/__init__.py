"""The text of PDF, docx, odt, EPUB and wiki pages."""
