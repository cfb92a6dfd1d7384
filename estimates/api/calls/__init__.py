"""Defines the API's operations, in a module for each resource."""
