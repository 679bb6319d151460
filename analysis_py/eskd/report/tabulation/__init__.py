"""The steps by which an item's rows become a table: its plan, cells, notes and printed parts."""
