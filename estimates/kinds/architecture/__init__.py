"""Presents modular architectures: components whose failures spread along links."""
