"""Released functions and classes that have no counterpart today. Each is imported only when a program asks."""
