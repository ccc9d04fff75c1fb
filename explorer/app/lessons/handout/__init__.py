"""A lesson as one HTML file, which opens with no server and no network.

`order` asks for it, `worker` draws each step's real page in a process of its own, `elements` turns
a drawn page into HTML, and `document` binds the pages together.
"""
