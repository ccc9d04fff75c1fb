"""Our own HTML components. Their scripts and styles sit beside them."""
