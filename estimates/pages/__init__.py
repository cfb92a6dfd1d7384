"""Holds the pages that serve every kind alike."""
