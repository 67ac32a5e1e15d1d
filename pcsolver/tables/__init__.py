"""Tables in and out.

The plain path is `schema`, `read`, `check` (with `references`) and `write`. `formats/` opens each
kind of file. `forgiving/` turns tables as people type them into plain ones, and may be skipped.
"""
