"""Set a study beside a published table: read it, find each row's cell, and compare."""
