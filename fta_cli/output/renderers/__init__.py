"""Blocks and data in each format: terminal, JSON, CSV, Markdown, LaTeX and JUnit."""
