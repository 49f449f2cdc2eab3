"""Election files. Each format is parsed into `Contents`, without importing abcvoting."""
