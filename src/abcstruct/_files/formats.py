"""Which endings of file names stand for which format."""

PREFLIB_RANKED = (".soc", ".soi", ".toc", ".toi")
YAML = (".yaml", ".yml")
TABLE = (".csv", ".tsv", ".txt")
WORKBOOK = (".xlsx", ".ods")
# A folder also holds notes and settings, so there a bare .txt or .yaml is no election.
IN_FOLDERS = (".cat", *PREFLIB_RANKED, ".pb", ".abc.yaml", ".abc.yml", ".csv", ".tsv", *WORKBOOK)


def has_ending(path: str, endings: str | tuple[str, ...]) -> bool:
    return path.lower().endswith(endings)
