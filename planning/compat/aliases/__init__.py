"""Where released names are today. Every module here is read, and may have two tables.

`MODULES` leads from a released module to the module that is now the same, or to several that hold its names.
`NAMES` gives, by today's module, what a released name or `Class.attribute` stands for: a name in that module, or
`module:name`.
"""
