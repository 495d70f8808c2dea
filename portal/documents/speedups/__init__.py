"""Faster PDFs through WeasyPrint's internals."""
