"""Election files. Each format is parsed into an `Election`, without importing abcvoting."""
