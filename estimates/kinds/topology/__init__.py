"""Presents module topologies, which compare ways to connect a program's modules."""
