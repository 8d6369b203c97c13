"""Fields, grids and checks that the forms of every subject use."""
