"""One module or folder for each general page.

A page reads controls, asks for a result, and shows it. `navigation.PAGES` lists them all.
"""
