"""From rows to sections and classes."""
