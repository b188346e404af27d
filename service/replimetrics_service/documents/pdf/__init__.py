"""PDF: glyphs become lines in a process of their own, and lines become paragraphs."""
