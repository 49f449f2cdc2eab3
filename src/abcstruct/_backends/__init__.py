"""The built-in backends, registered like those of any plugin."""
