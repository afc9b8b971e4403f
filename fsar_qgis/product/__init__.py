"""Which files belong together, and what each of them holds."""
