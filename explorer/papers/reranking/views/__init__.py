"""The Reranker view of the page Random fields."""
