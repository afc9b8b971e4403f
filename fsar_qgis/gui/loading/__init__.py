"""The ways to load a product: the dialog, the Browser, drops and the menu of passes."""
