"""Builds an editor of tables and settings, for any kind.

A kind declares its `Sheet`s (cells.py), subclasses `SheetEditor` (drafts.py) to turn a document into rows and back, and
`SheetPage` (pages.py) to name its steps and fill the live panel, and routes its address to `views.SheetView`, with
that subclass as `page_class`.
"""
