"""`solve`: choosing a backend, and presenting its answer."""
