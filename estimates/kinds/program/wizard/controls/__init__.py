"""Declares the wizard's controls. Each turns typed answers into a document's field, and back."""
