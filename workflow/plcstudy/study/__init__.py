"""Any study: plan, simulate, estimate, aggregate, then tables and figures."""
