"""Manages a project's members and invitations."""
