"""The picture of a system's diagram, for the editor, the page and paper."""
