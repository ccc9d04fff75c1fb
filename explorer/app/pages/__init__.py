"""One module for each page. A page reads controls, asks for a result, and shows it."""
