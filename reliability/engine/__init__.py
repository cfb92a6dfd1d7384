"""Computes a result from a document and an edition, and defines the documents' schemas."""

# Stored with every result. Raise it when the same document and edition would give other figures.
ENGINE_VERSION = 2
