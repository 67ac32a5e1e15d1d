"""Tables as people type them. `tidy` makes them plain, and tells of every change."""
