"""What the tests of the core share. None of it uses the readers or writers under test."""
