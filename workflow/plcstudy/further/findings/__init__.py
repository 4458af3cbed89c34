"""The checks behind our article's sentences, as `replication.claims` checks the paper's."""
