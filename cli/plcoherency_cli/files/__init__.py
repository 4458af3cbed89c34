"""From files as people save them to series: bytes, cells, a table, its times, and the join."""
