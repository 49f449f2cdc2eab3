"""The hooks through which domains and backends are added, and their registry."""
