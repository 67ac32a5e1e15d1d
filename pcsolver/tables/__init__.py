"""Tables in and out.

Start with `schema`, `read`, `check` (with `references`) and `write`. `answers` completes a case
from one sheet, and `formats/` opens each kind of file. `forgiving/` turns tables as people type them
into plain ones, and a first reading may skip it.
"""
