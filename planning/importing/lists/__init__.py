"""The other files: bounds, teachers and fronts."""
