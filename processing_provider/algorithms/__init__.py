"""One algorithm per file: its texts, its parameters, and the call of its job."""
