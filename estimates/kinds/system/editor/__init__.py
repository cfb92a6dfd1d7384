"""The editor of systems, in which a diagram is built block by block."""
