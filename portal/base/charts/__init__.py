"""SVG charts, shared by pages and PDFs.

Widths are percentages and there is no viewBox, so a chart stretches while its text keeps its size.
"""
