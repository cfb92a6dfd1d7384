"""The mathematics and the document schemas: document + edition -> result."""

# Stored with every result. Raise it when the same document and edition would give other figures.
ENGINE_VERSION = 2
