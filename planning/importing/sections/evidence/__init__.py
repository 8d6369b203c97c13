"""What a listing's values show of its structure, whatever its headers say."""
