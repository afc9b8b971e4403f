"""What the tests share. None of it uses the readers or writers under test."""
