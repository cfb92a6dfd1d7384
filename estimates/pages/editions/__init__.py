"""Shows the coefficient reference and an edition's impact, and moves an estimate to another edition."""
