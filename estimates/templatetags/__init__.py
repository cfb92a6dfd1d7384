"""Defines the filters that every template has."""
