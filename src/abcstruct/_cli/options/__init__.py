"""The commands, their options and their help. Nothing heavy is imported, so help is instant."""
