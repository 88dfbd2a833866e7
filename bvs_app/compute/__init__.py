"""Results for all visitors: one cache, the queues, the warm-up, and the route that serves frames."""
