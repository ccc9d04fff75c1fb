"""Train the rerankers, and review what they did to a test set."""
